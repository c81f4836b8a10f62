package classifier

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func moved(x []float64, by float64, direction []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, by, direction)
}

func scaled(by float64, v []float64) []float64 { return floats.ScaleTo(make([]float64, len(v)), by, v) }

// times multiplies entry by entry.
func times(u, v []float64) []float64 { return floats.MulTo(make([]float64, len(u)), u, v) }

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// byRow applies a product to each row of a, with v.
func byRow(a *mat.Dense, product func(u, v []float64) float64, v []float64) []float64 {
	products := make([]float64, a.RawMatrix().Rows)
	for i := range products {
		products[i] = product(a.RawRowView(i), v)
	}
	return products
}

// combine is the sum of the rows of a, with these weights.
func combine(a *mat.Dense, weights []float64) []float64 {
	sum := make([]float64, a.RawMatrix().Cols)
	for i, weight := range weights {
		floats.AddScaled(sum, weight, a.RawRowView(i))
	}
	return sum
}

func shifted(x []float64, axis int, by float64) []float64 {
	y := slices.Clone(x)
	y[axis] += by
	return y
}

func largest(v []float64) float64 {
	if floats.HasNaN(v) {
		return math.NaN()
	}
	return floats.Norm(v, math.Inf(1))
}

// absDot is Σ|uᵢ|·vᵢ. A term that is not finite, as on the edge of the domain, is left out.
func absDot(u, v []float64) (sum float64) {
	for i := range u {
		if term := math.Abs(u[i]) * v[i]; term <= math.MaxFloat64 {
			sum += term
		}
	}
	return sum
}

func withinBound(residual, bound []float64, except int) bool {
	for i, r := range residual {
		if i != except && !(math.Abs(r) <= bound[i]) {
			return false
		}
	}
	return true
}

// orInf lets a point outside the domain count as higher than any other.
func orInf(v float64) float64 {
	if math.IsNaN(v) {
		return math.Inf(1)
	}
	return v
}

// signPatterns gives vectors with entries near ±1, the same each time. Their sizes differ, so that none follows a diagonal.
func signPatterns(n, count int) (patterns [][]float64) {
	random := rand.New(rand.NewPCG(1, 2))
	for k := range count {
		pattern := make([]float64, n)
		for i := range pattern {
			pattern[i] = 1 + random.Float64()/2
			if k == 1 && i%2 == 1 || k > 1 && random.IntN(2) == 0 {
				pattern[i] *= -1
			}
		}
		patterns = append(patterns, pattern)
	}
	return patterns
}
