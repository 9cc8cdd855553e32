package scenario

import (
	"slices"
	"sync"

	"github.com/qipsolve/qipsolve/solver/internal/game"
)

// Exchange holds the scenarios that the pieces of a split visit have found, for one another.
type Exchange struct {
	lock  sync.Mutex
	found []scenario
}

func (e *Exchange) post(sc scenario) {
	e.lock.Lock()
	defer e.lock.Unlock()
	e.found = append(e.found, sc)
}

func (e *Exchange) posted() []scenario {
	e.lock.Lock()
	defer e.lock.Unlock()
	return slices.Clip(e.found)
}

// adopt adds what other threads have found, as far as there is room, and reports whether there was any.
func (f *Set) adopt(e *Exchange) (changed bool) {
	for _, sc := range e.posted() {
		if len(f.scenarios) < f.capacity() && f.find(sc.line) == nil {
			f.add(sc)
			changed = true
		}
	}
	return changed
}

// find returns the scenario with the adversary's moves of a line, or nil.
func (f *Set) find(line game.Line) *scenario {
	for i := range f.scenarios {
		if f.sameScenario(f.scenarios[i].line, line) {
			return &f.scenarios[i]
		}
	}
	return nil
}
