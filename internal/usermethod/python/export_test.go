package python

import "time"

// SetTimeout changes how long an iteration may go without progress.
func (in *Interpreter) SetTimeout(d time.Duration) { in.timeout = d }
