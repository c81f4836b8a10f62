package scene

import (
	"math"
	"slices"

	"example.org/optstep/stepper"
)

// bracketOf is the interval that a record keeps. It is empty if there is none.
func bracketOf(record stepper.Record) extent {
	e := emptyExtent()
	for _, shape := range record.Shapes {
		if interval, ok := shape.(stepper.Interval); ok && interval.Role == stepper.Kept && !math.IsNaN(interval.A+interval.B) {
			e.include(interval.A, interval.B)
		}
	}
	return e
}

// bracketBefore is the bracket at the start of the record's iteration.
func (s builder) bracketBefore(record stepper.Record) extent {
	kept := bracketOf(record)
	if kept.width() < 0 {
		return kept
	}
	k := record.K - 1
	if record.Line > 0 {
		k++
	}
	if before := bracketOf(s.run.RecordAt(k)); before.low <= kept.low && kept.high <= before.high {
		return before
	}
	return kept
}

// shapeOf finds the record's first shape of one type.
func shapeOf[T stepper.Shape](record stepper.Record) (found T, ok bool) {
	for _, shape := range record.Shapes {
		if found, ok = shape.(T); ok {
			break
		}
	}
	return found, ok
}

func hasSimplex(record stepper.Record) bool {
	_, ok := shapeOf[stepper.Simplex](record)
	return ok
}

// hasModel reports whether the record's step came from a tangent or another model of f.
func hasModel(record stepper.Record) bool {
	return slices.ContainsFunc(record.Shapes, func(shape stepper.Shape) bool {
		switch shape := shape.(type) {
		case stepper.Tangent:
			return shape.Slope != 0 && !math.IsNaN(shape.At)
		case stepper.Polynomial:
			return !math.IsNaN(shape.At)
		case stepper.Curve:
			return shape.F != nil
		case stepper.Subproblem:
			return shape.F != nil
		}
		return false
	})
}

// hasDetour reports that the step is drawn as a projection or as inner steps, so a straight line would add nothing.
func hasDetour(record stepper.Record) bool {
	projection, _ := shapeOf[stepper.Projection](record)
	_, hasPath := shapeOf[stepper.Path](record)
	return leavesSet(projection) || hasPath
}

// subproblemOf is the function that the method minimises in place of f, if it has one.
func subproblemOf(record stepper.Record) (sub stepper.Subproblem, ok bool) {
	sub, ok = shapeOf[stepper.Subproblem](record)
	return sub, ok && sub.F != nil
}
