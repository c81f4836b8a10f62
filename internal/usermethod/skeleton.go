package usermethod

import (
	"example.org/optstep/functions"
	"example.org/optstep/internal/numeric/kind"
)

// Skeleton is what a new method file begins as. It runs as it is, and is none of the methods that a sheet may ask for.
const Skeleton = `# A method of your own. Given: x, tol, n, k, and a, b from --interval.
# Call f(x), f'(x), f''(x), grad(x), hess(x), F(x) or J(x).
goal min
param first = 0.5

# Lines above repeat run once. Those under it are one iteration.
h = first
repeat
    u = x - h*sign(grad(x))
    if f(u) < f(x)
        x = u
    else
        h = h/2
    stop if h < tol
`

// SkeletonFor is [Skeleton], or its counterpart for equations.
func SkeletonFor(goal functions.Goal) string {
	if kind.Of(goal).Seeks() == kind.Root {
		return rootSkeleton
	}
	return Skeleton
}

const rootSkeleton = `# A method of your own. Given: x, tol, n, k, and a, b from --interval.
# Call f(x), f'(x), F(x) or J(x).
goal root
param first = 0.5

# Lines above repeat run once. Those under it are one iteration.
h = first
repeat
    u = x - h*sign(J(x)'*F(x))
    if norm(F(u)) < norm(F(x))
        x = u
    else
        h = h/2
    stop if h < tol
`
