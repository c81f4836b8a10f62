package check

import "time"

// meter counts the work of a check. The searches are bounded by this count
// rather than by the clock, so that a report does not depend on the machine or its load.
type meter struct {
	spent    work
	deadline time.Time // a backstop; zero if there is none
}

// work is measured in units of about a nanosecond of one processor core.
type work int64

// What each thing costs.
const (
	operationCost  work = 20 // of a method file's arithmetic
	evaluationCost work = 500
	iterationCost  work = 4_000
	startCost      work = 25_000 // of a run
	characterCost  work = 800    // of reading an edited file
	verdictCost    work = 2_000_000
)

// What each search may spend.
const (
	furtherProblemsBudget work = 400e6   // on the other problems, once one shows a difference
	convergenceBudget     work = 200e6   // on finishing the runs of a method that differs
	variantBudget         work = 2_000e6 // on fitting parameters
	checkBudget           work = 1_500e6 // the search for an edit ends when the whole check has spent this,
	leastEditBudget       work = 500e6   // but it always has this
)

func newMeter(limit time.Duration) *meter {
	if limit == 0 {
		return &meter{}
	}
	return &meter{deadline: time.Now().Add(limit)}
}

func (m *meter) spend(w work) { m.spent += w }

func (m *meter) spendOperations(count int) { m.spend(work(count) * operationCost) }

// budget is the work that one search may do.
type budget struct {
	*meter
	end work
}

func (m *meter) allow(w work) budget { return budget{m, m.spent + w} }

// isSpent does not look at the clock, so it may decide an outcome.
func (b budget) isSpent() bool { return b.spent > b.end }

// isSpentOrLate is for a search that only adds detail to an outcome.
func (b budget) isSpentOrLate() bool {
	return b.isSpent() || !b.deadline.IsZero() && time.Now().After(b.deadline)
}
