package debugger

import (
	"time"

	"example.org/optstep/internal/numeric/eval"
	"example.org/optstep/stepper"
)

// Job is a long movement, such as continue or autoplay. It works in slices, so that its caller can draw, take commands
// and stop it in between.
type Job struct {
	Label string
	Timed bool // each call of Work makes one iteration, and the caller waits for Interval in between

	advance func() (r Result, done bool)
	began   time.Time
}

// Job is the job under way, or nil.
func (d *Debugger) Job() *Job { return d.job }

// Stop ends the job, wherever it has got to.
func (d *Debugger) Stop() { d.job = nil }

// start does the first slice at once, which is all that a short job needs.
func (d *Debugger) start(j *Job) Result {
	d.job, j.began = j, time.Now()
	return d.slice()
}

// Work does the next slice of the job, if there is one.
func (d *Debugger) Work() Result {
	j := d.job
	switch {
	case j == nil:
		return Result{}
	case j.Timed:
		return d.slice()
	case d.config.RunTime > 0 && time.Since(j.began) > d.config.RunTime:
		d.Stop()
		return failure(TimeLimit(d.config.RunTime))
	case d.config.Pace != nil:
		d.config.Pace()
	}
	return d.slice()
}

func (d *Debugger) slice() Result {
	j, began := d.job, time.Now()
	for {
		r, done := j.advance()
		if done {
			if d.job == j { // otherwise it has started another
				d.Stop()
			}
			return r
		}
		if j.Timed || time.Since(began) > eval.Slice {
			return Result{}
		}
	}
}

// The speeds of autoplay, in iterations a second.
const minSpeed, defaultSpeed, maxSpeed = 0.25, 2, 64

// Interval is the time between two iterations of autoplay.
func (d *Debugger) Interval() time.Duration { return time.Duration(float64(time.Second) / d.speed) }

// ScaleSpeed makes autoplay faster by a factor.
func (d *Debugger) ScaleSpeed(factor float64) Result { return d.setSpeed(d.speed * factor) }

func (d *Debugger) setSpeed(speed float64) Result {
	d.speed = min(max(speed, minSpeed), maxSpeed)
	return message("Autoplay makes %s iterations a second.", stepper.FormatNumber(d.speed, 3))
}
