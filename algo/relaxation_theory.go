package algo

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/linalg"
	"example.org/optstep/stepper"
)

// With J = L + D + U at x*, an iteration multiplies the error by I − M⁻¹J, where M is D/ω for Jacobi and
// D/ω + L for Gauss–Seidel. The rate is the spectral radius of that matrix.

func predictJacobi(p *functions.Problem, params stepper.Params, outlook stepper.Outlook) stepper.Theory {
	return relaxationTheory(p, outlook, func(j *mat.Dense) float64 {
		omega := params.Get("omega").Float()
		if values, ok := scaledEigenvalues(j); ok {
			return max(math.Abs(1-omega*values[0]), math.Abs(1-omega*values[len(values)-1]))
		}
		return splittingRadius(j, omega, false)
	})
}

func predictGaussSeidel(p *functions.Problem, params stepper.Params, outlook stepper.Outlook) stepper.Theory {
	return relaxationTheory(p, outlook, func(j *mat.Dense) float64 {
		omega := params.Get("omega").Float()
		if linalg.Bandwidth(j) != 1 {
			return splittingRadius(j, omega, true)
		}
		values, ok := scaledEigenvalues(j)
		if !ok {
			return splittingRadius(j, omega, true)
		}
		// For a tridiagonal J, Young (1950) gives the rate λ from Jacobi's μ: (λ + ω − 1)² = λω²μ².
		mu := 1 - values[0]
		root := (complex(omega*mu, 0) + cmplx.Sqrt(complex(omega*omega*mu*mu-4*(omega-1), 0))) / 2
		return cmplx.Abs(root * root)
	})
}

func relaxationTheory(p *functions.Problem, outlook stepper.Outlook, radius func(j *mat.Dense) float64) stepper.Theory {
	rate := unset()
	if solution := referenceSolution(outlook); solution != nil {
		rate = radius(jacobianAt(p, solution))
	}
	var v stepper.View
	v.Number("predicted_rate", rate)
	theory := rateTheory(rate, "the spectral radius is "+stepper.FormatNumber(rate, 3))
	theory.Vars = v.Vars
	return theory
}

// scaledEigenvalues gives those of D⁻¹J, ascending, if that is similar to a symmetric matrix: if it is
// tridiagonal with facing entries of one sign, or if J is symmetric with a diagonal of one sign.
func scaledEigenvalues(j *mat.Dense) (values []float64, ok bool) {
	n, _ := j.Dims()
	isTridiagonal, similar := linalg.Bandwidth(j) <= 1, mat.NewDense(n, n, nil)
	for row := range n {
		for col := range n {
			here, facing := j.At(row, col)/j.At(row, row), j.At(col, row)/j.At(col, col)
			if here*facing < 0 || !isTridiagonal && j.At(row, col) != j.At(col, row) {
				return nil, false
			}
			similar.Set(row, col, math.Copysign(math.Sqrt(here*facing), here+facing))
		}
	}
	return linalg.Eigenvalues(similar)
}

func splittingRadius(j *mat.Dense, omega float64, withLower bool) float64 {
	n, _ := j.Dims()
	m := mat.NewTriDense(n, mat.Lower, nil)
	for row := range n {
		for col := 0; col < row && withLower; col++ {
			m.SetTri(row, col, j.At(row, col))
		}
		m.SetTri(row, row, j.At(row, row)/omega)
	}
	iteration := mat.DenseCopyOf(j)
	blas64.Trsm(blas.Left, blas.NoTrans, -1, m.RawTriangular(), iteration.RawMatrix())
	return linalg.SpectralRadius(shifted(iteration, 1))
}
