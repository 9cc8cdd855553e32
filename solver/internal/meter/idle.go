package meter

import (
	"sync"
	"sync/atomic"
)

// A search that is no stage's own gets help in rounds: it borrows the idle threads,
// deals out some work, and gathers the results once all have paused. Between two
// rounds it is on one thread, and may be changed or dropped like any other.

// Borrow takes at most so many idle threads for a Round, and returns their number.
func (m *Meter) Borrow(most int) int {
	for m.Idle != nil {
		idle := m.Idle.Load()
		count := min(int(idle), most)
		if count <= 0 {
			break
		}
		if m.Idle.CompareAndSwap(idle, idle-int32(count)) {
			return count
		}
	}
	return 0
}

// Round runs a task for hand 0 on this thread, and for the hands from 1 on the borrowed
// ones, which it then gives back. The first to return sets over, for the others to follow.
func (m *Meter) Round(borrowed int, task func(hand int, over *atomic.Bool)) {
	var over atomic.Bool
	var group sync.WaitGroup
	run := func(hand int) {
		defer over.Store(true)
		task(hand, &over)
	}
	for hand := 1; hand <= borrowed; hand++ {
		group.Go(func() { run(hand) })
	}
	run(0)
	group.Wait()
	if borrowed > 0 {
		m.Idle.Add(int32(borrowed))
	}
}

// Mate returns a meter for work on a borrowed thread.
func (m *Meter) Mate() *Meter { return &Meter{Settings: m.Settings} }

// Gather takes over the counts of a mate. Its work stays out, as that has taken no time here.
func (m *Meter) Gather(mate *Meter) {
	m.Add(&mate.Counts)
	mate.Counts = Counts{}
}
