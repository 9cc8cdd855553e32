package continuous

import (
	"math"
	"sync"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/listing"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/play"
)

// standing is what has been proven of the cost of the first position.
type standing struct {
	guarantee, bound float64
	decision         []fraction.Q // a line that starts with the plan behind the guarantee
	reply            []fraction.Q // if hers is the first move, a line that starts with the one behind the bound
}

// board shows the standing to other goroutines.
type board struct {
	improved func()

	lock sync.Mutex
	standing
	nodes int64
	// engine is the search of a listing, while there is one; it has the first position if listing is set.
	engine  *play.Match
	listing *listing.Listing
	// reordered says that the listing is of a game in another order than the model's.
	reordered bool
}

func newBoard(improved func()) *board {
	return &board{improved: improved, standing: standing{guarantee: math.Inf(1), bound: math.Inf(-1)}}
}

func (b *board) improve(m *meter.Meter, guarantee float64, decision []fraction.Q) {
	b.lock.Lock()
	if b.nodes = m.Nodes; guarantee <= b.guarantee {
		b.guarantee, b.decision = guarantee, decision
	}
	b.lock.Unlock()
	b.improved()
}

func (b *board) raiseBound(m *meter.Meter, bound float64, reply []fraction.Q) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.nodes = m.Nodes; bound >= b.bound {
		b.bound, b.reply = bound, reply
	}
}

// conclude shows the value itself, and the principal variation.
func (b *board) conclude(m *meter.Meter, value float64, line []fraction.Q) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.nodes, b.standing = m.Nodes, standing{guarantee: value, bound: value, decision: line, reply: line}
}

func (b *board) seat(engine *play.Match, l *listing.Listing, top, reordered bool) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.engine = engine; top {
		b.listing, b.reordered = l, reordered
	}
}

// unseat closes the engine and counts its work. If asked, it keeps what that has proven.
func (b *board) unseat(m *meter.Meter, keep bool) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if keep {
		b.standing = b.current()
	}
	counts := b.engine.Close()
	m.Add(&counts)
	b.engine, b.listing, b.nodes = nil, nil, m.Nodes
}

func (b *board) current() standing {
	if b.listing == nil {
		return b.standing
	}
	proven := b.engine.Standing()
	now := standing{guarantee: proven.Objective, bound: proven.Bound, decision: b.listing.Play(proven.Decision)}
	if proven.Reply != nil && !b.reordered {
		now.reply = b.listing.Play(proven.Reply)
	}
	return now
}

func (b *board) read() (standing, int64) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.engine == nil {
		return b.standing, b.nodes
	}
	return b.current(), b.nodes + b.engine.Nodes()
}
