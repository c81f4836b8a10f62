package usermethod_test

import (
	"fmt"
	"strings"
	"testing"

	"example.org/optstep/internal/usermethod"
)

func iterates(text string, variables ...string) string {
	r, err := usermethod.ReadRecord(text, variables)
	if err != nil {
		return err.Error()
	}
	var b strings.Builder
	if r.X0Missing {
		b.WriteString("from 1: ")
	}
	for _, row := range r.Rows {
		fmt.Fprint(&b, row.X)
	}
	if r.Unread != nil {
		fmt.Fprint(&b, " unread ", r.Unread)
	}
	return b.String()
}

func TestPrintedOutputInOneVariable(t *testing.T) {
	const all, counted = "[1][1.5][1.25]", "from 1: [1][1.5][1.25]"
	for text, want := range map[string]string{
		"Newton's method\n1\n1.5\n1.25\nThe root is 1.25\n3 iterations":                                  all,
		"iter 1: x = 1, f = 2e-01\niter 2: x = 1.5, f = 7\niter 3: x = 1.25, f = 6\nThe root is x = 1.3": counted,
		"x = 1\nx = 1.5\nx = 1.25\nThe root is x = 1.2500001":                                            all,
		"Start: x = 1\nx = 1.5\nx = 1.25":                                                                all,
		"x0 = 9\nans =\n 1\nans =\n 1.5\nans =\n 1.25":                                                   all,
		"x(0) = 1\nx(1) = 1.5\nx(2) = 1.25":                                                              all,
		"x0 = 1\n1.5\n1.25":                                                                              all,
		"x2 = 1\nx3 = 1.5\nx4 = 1.25":                                                                    all,
		"x[0] = 1, f(x[0]) = 3\nx[1] = 1.5, f(x[1]) = 3\nx[2] = 1.25, f(x[2]) = 3":                       all,
		"x = 1,0\nx = 1,5\nx = 1,25":                                                                     all,
		"Iteration-1, x2 = 1 and f(x2) = -5\nIteration-2, x2 = 1.5 and f(x2) = 2\nIteration-3, x2 = 1.25 and f(x2) = 0\n\nRequired root is: 1.25": all,
		"a = 0, b = 2, c = 1\na = 1, b = 2, c = 1.5\na = 1, b = 1.5, c = 1.25":                                                                    all,
		"[1] 1\n[1] 1.5\n[1] 1.25":                           all,
		"[1] 1.00 1.50\n[3] 1.25":                            all,
		"[0] 1\n[1] 1.5\n[2] 1.25":                           all,
		"[1] \"x = 1\"\n[1] \"x = 1.5\"\n[1] \"x = 1.25\"":   all,
		"[np.float64(1.0), np.float64(1.5), 1.25]":           all,
		"fs = [9, 8, 7]\nxs = [1, 1.5, 1.25]":                all,
		"3-element Vector{Float64}:\n 1.0\n 1.5\n 1.25":      all,
		"x f\n0 1 9\n1 1.5 9\n2 1.25 9":                      all,
		"0    1.00\n1    1.50\n2    1.25\ndtype: float64":    all,
		"k x step\n0 1\n1 1.5 0.5\n2 1.25 0.25":              all,
		"n p_n f(p_n)\n1 1 9\n2 1.5 9\n3 1.25 9":             counted,
		"x =\n  1.0000  1.5000  1.2500":                      all,
		"ans =\n 1\nans =\n 1.5\nans =\n 1.25":               all,
		"x =\n 1\nfx =\n 9\nx =\n 1.5\nfx =\n 8\nx =\n 1.25": all,
		"Search for an interval around 1:\n Func-count  a  f(a)  b  f(b)  Procedure\n 1  1  -1  1  -1  initial interval\n\nSearch for a zero in the interval [0, 2]:\n" +
			" Func-count    x     f(x)    Procedure\n 2  1  -1  initial\n 3  1.5  0.2  interpolation\n 4  1.25  0  bisection\n\nZero found in the interval [0, 2]\n\nx =\n\n  1.2500\n": all,

		"x = 1\nx = 1.5\nx = nan":                      "[1][1.5] unread [3]",
		"x = 1\nx = nan\nx = 1.5":                      "line 2 has no value for x",
		"k=0 x=1\nk=1 x=1.5\nk=3 x=1.25":               "line 3 is iteration 3",
		"x f\n0 1 9\n1 1.5 9\n3 1.25 9":                "line 4 is iteration 3",
		"k step x f\n0 1 9\n1 0.5 1.5 9\n2 0.2 1.25 9": "line 2 has no value for x",
		"Iteration  Func-count  f(x)\n0 1 9\n1 3 8\n":  "no column is named x",
	} {
		if got := iterates(text, "x"); got != want && (want[0] == '[' || want == counted || !strings.HasPrefix(got, want)) {
			t.Errorf("%q:\ngot %s; want %s", text, got, want)
		}
	}
}

func TestPrintedOutputInTwoVariables(t *testing.T) {
	const summary = "\nOptimization terminated successfully.\n   Current function value: 0.000000\n   Iterations: 2\n  message: Done.\n  fun: 1e-11\n    x: [ 5.000e-01 -1.000e+00]\n" +
		"  nit: 2\n  jac: [ 1e-07 2e-07]\n hess_inv: [[ 4.9e-01  9.9e-01]\n            [ 9.9e-01  2.0e+00]]\n nfev: 9"
	for _, text := range []string{
		"[array([2., 3.]), array([1.5, 2.6]), array([0.5, -1.  ])]",
		"path: [(2, 3), (1.5, 2.6),\n (0.5, -1)]",
		"[[ 2.   3. ]\n [ 1.5  2.6]\n [ 0.5 -1. ]]",
		"Any[[2.0, 3.0], [1.5, 2.6], [0.5, -1.0]]",
		"[2.\n 3.]\n[1.5\n 2.6]\n[0.5\n -1.]",
		"[2. 3.]\n[1.5 2.6]\n[ 0.5 -1. ]" + summary,
		"k=0 x=[2. 3.]\nk=1 x=[1.5 2.6]\nk=2 x=[ 0.5 -1. ]" + summary,
		"[1] 2 3\n[1] 1.5 2.6\n[1] 0.5 -1.0",
		"     [,1] [,2]\n[1,]  2.0  3.0\n[2,]  1.5  2.6\n[3,]  0.5 -1.0",
		"     x    y\n0  2.0  3.0\n1  1.5  2.6\n2  0.5 -1.0",
		"     0    1\n0  2.0  3.0\n1  1.5  2.6\n2  0.5 -1.0",
		"   0     1\n2.00  3.00\n1.50  2.60\n0.50 -1.00",
		",0,1\n0,2.0,3.0\n1,1.5,2.6\n2,0.5,-1.0",
		"[[2.]\n [3.]]\n[[1.5]\n [2.6]]\n[[ 0.5]\n [-1. ]]",
		"[array([[2.],\n  [3.]]), array([[1.5],\n  [2.6]]), array([[ 0.5],\n  [-1. ]])]",
		"[[[ 2. ]\n  [ 3. ]]\n\n [[ 1.5]\n  [ 2.6]]\n\n [[ 0.5]\n  [-1. ]]]",
		"0 [[2.]\n [3.]]\n1 [[1.5]\n [2.6]]\n2 [[ 0.5]\n [-1. ]]",
		"y = 3, x = 2\ny = 2.6, x = 1.5\ny = -1, x = 0.5",
		"Iteration 0\nx = 2\ny = 3\nIteration 1\nx = 1.5\ny = 2.6\nIteration 2\nx = 0.5\ny = -1",
		"X =\n  2.0  3.0\n  1.5  2.6\n  0.5 -1.0",
		"Iter     Function value   Gradient norm\n     0     9.0e+00     2.0e+00\n * g(x): [1.0, 1.0]\n * x: [2.0, 3.0]\n * time: 0.1\n     1     8.0e+00     1.0e+00\n * x: [1.5, 2.6]\n" +
			"     2     7.0e+00     1.0e-09\n * x: [0.5, -1.0]\n * Status: success\n * Convergence measures\n    |x - x'|  = 3.4e-07 ≰ 0.0e+00\n    Iterations:    2",
	} {
		if got := iterates(text, "x", "y"); got != "[2 3][1.5 2.6][0.5 -1]" {
			t.Errorf("%q:\ngot %s", text, got)
		}
	}
}

func TestArraysThatAreNotAllTheIterates(t *testing.T) {
	for text, want := range map[string]string{
		"     0    1\n0  2.0  3.0\n..  ...  ...\n99  0.5 -1.0": "line 3 stands for rows that were left out",
		"     0\n0  2.0\n1  1.5":                               "line 1 numbers the columns",
		"0 [[2.]\n [3.]] 4.0\n1 [[1.5]\n [2.6]] 2.25":          "[2 3][1.5 2.6]",
		"0 1\n0.5 0.7":             "[0 1][0.5 0.7]",
		"    0     1\n  0.5   0.7": "[0 1][0.5 0.7]",
	} {
		if got := iterates(text, "x", "y"); !strings.HasPrefix(got, want) {
			t.Errorf("%q:\ngot %s; want %s", text, got, want)
		}
	}
}

func FuzzRecord(f *testing.F) {
	for _, seed := range []string{"[1] 1 2\n[3] 4", "k=1 x=[1,\n2]\n2 3", "x =\n 1.0e-01 *\n 5\n", "[array([1, 2]), (3, 4)]", "k x\n0 1\nx: 2\na=1 b=2", "  0 1\n0 2.0 3\n...\n1 [[1.]\n [2.]]"} {
		f.Add(seed, true)
		f.Add(seed, false)
	}
	f.Fuzz(func(t *testing.T, text string, two bool) {
		variables := []string{"x"}
		if two {
			variables = append(variables, "y")
		}
		if r, err := usermethod.ReadRecord(text, variables); err == nil && (len(r.Rows) == 0 || len(r.Rows[len(r.Rows)-1].X) != len(variables)) {
			t.Errorf("%q gives %+v", text, r)
		}
	})
}
