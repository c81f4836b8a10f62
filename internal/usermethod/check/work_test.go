package check_test

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"example.org/optstep/internal/usermethod/check"
)

// wrongTwice has no mend, so that the search runs to its end.
const wrongTwice = "goal root\nrepeat\n    d = f(x)*f'(x)\n    x = x + d*d\n    stop if |f(x)| < tol\n"

// editsTried checks a file while each edit takes that long on a fake clock.
func editsTried(t *testing.T, text string, limit, each time.Duration) (tried, all int) {
	synctest.Test(t, func(t *testing.T) {
		c, err := newCheck(text, "newton")
		if err != nil {
			t.Fatal(err)
		}
		c.NoEdits, c.TimeLimit = false, limit
		c.Progress = func(_, listed int) {
			tried, all = tried+1, listed
			time.Sleep(each)
		}
		if r, err := c.All(); err != nil || r.Outcome != check.Differs || r.Place.Line == 0 {
			t.Fatal(r.Outcome, r.Place, err)
		}
	})
	return tried, all
}

func TestOnlyTheTimeLimitLooksAtTheClock(t *testing.T) {
	if tried, all := editsTried(t, wrongTwice, 0, time.Hour); tried != all {
		t.Errorf("%d of %d edits were tried with no limit", tried, all)
	}
	if tried, _ := editsTried(t, wrongTwice, 10*time.Second, 3*time.Second); tried != 4 {
		t.Errorf("%d edits of 3 s were tried in 10 s", tried)
	}
}

func TestEditsThatNeverEndUseUpTheWorkAllowed(t *testing.T) {
	if !*thorough {
		t.Skip("use -thorough")
	}
	text := strings.Replace(wrongTwice, "repeat\n", "repeat\n    while k > 0: u = inv(hilbert(5) + eye(5))\n", 1) + strings.Repeat("    d = d + x - x\n", 20)
	first, all := editsTried(t, text, 0, 0)
	if second, _ := editsTried(t, text, 0, time.Hour); first == 0 || first >= all || second != first {
		t.Errorf("of %d edits, %d were tried, and then %d", all, first, second)
	}
}
