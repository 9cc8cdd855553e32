package contest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qipsolve/qipsolve/solver/internal/bound"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// Contest is a position of the last choice, and what its searches share: the
// best move so far, and a bound on all the moves that they have set aside.
type Contest struct {
	Meter   *meter.Meter
	Program *Program
	Moves   *Moves
	Replier *Replier

	// Best is the legal move with the highest value so far, if Found.
	Best      Move
	BestReply Reply
	Found     bool
	// Enough is the value below which no move matters, however good it is.
	Enough float64

	ceiling float64
	static  float64   // what StaticReply has found, or NaN
	first   game.Var  // of the mover's block
	line    game.Line // the position, with no bit on
	table   *table
	// The most that the objective before the block adds to the mover's value, and takes from it.
	added, taken float64
}

// New returns the contest of a block whose moves are those that satisfy some
// rows, or nil if more than a linear program follows it, or one with wild numbers.
func New(m *meter.Meter, g *game.Game, block int32, rows []game.Row) *Contest {
	mover := g.Blocks[block]
	if !IsLastChoice(g, block) || mover.First == mover.End {
		return nil
	}
	moves := newMoves(mover, rows)
	p := extract(g, block, moves)
	if p == nil {
		return nil
	}
	c := &Contest{Meter: m, Program: p, Moves: moves, Replier: NewReplier(m, p, 0), Enough: math.Inf(-1), first: mover.First, static: math.NaN()}
	c.line, c.table = make(game.Line, g.Size()), &table{known: map[key]Reply{}, capped: map[key]float64{}}
	c.added, c.taken = g.Before(block)
	if mover.Owner == game.Universal {
		c.added, c.taken = c.taken, c.added
	}
	random := rand.New(rand.NewPCG(1, 1))
	for _, on := range moves.on {
		c.line[on.Var()], c.table.keys = !on.Positive(), append(c.table.keys, key{random.Uint64(), random.Uint64()})
	}
	m.Work += meter.Work(30 * (p.nonzeros + len(p.Limits)))
	c.Restart()
	return c
}

// Close frees the backend.
func (c *Contest) Close() { c.Replier.Close() }

// Bytes estimates the memory held.
func (c *Contest) Bytes() int64 {
	return 2*c.Program.bytes() + c.Replier.Bytes() + c.table.bytes()
}

// Place takes the position from a line. It reports whether the sides of the
// program differ from the last, and whether the mover's rows do.
func (c *Contest) Place(line game.Line) (sides, rows bool) {
	copy(c.line[:c.first], line)
	sides, rows = c.Program.place(c.line), c.Moves.place(c.line)
	c.Meter.Work += meter.Work(8*len(c.Program.Limits) + 4*len(c.Moves.Rows))
	if sides {
		c.Replier.place()
		clear(c.table.known)
		clear(c.table.capped)
		c.static = math.NaN()
	}
	return sides, rows
}

// Restart forgets the best move and all that was set aside.
func (c *Contest) Restart() {
	c.Found, c.BestReply, c.ceiling = false, Reply{Value: math.Inf(-1)}, math.Inf(-1)
}

// Mate returns the contest for a search on a borrowed thread. It serves until the next Place or Restart.
func (c *Contest) Mate() *Contest {
	mate := *c
	mate.Meter, mate.Best = c.Meter.Mate(), nil
	mate.Replier = NewReplier(mate.Meter, c.Program, 0)
	return &mate
}

// Follow tells a mate the best move of its contest, and which moves matter.
func (c *Contest) Follow(lead *Contest) {
	c.Best, c.BestReply, c.Found, c.Enough = append(c.Best[:0], lead.Best...), lead.BestReply, lead.Found, lead.Enough
}

// Gather takes over the best move of a mate, and what that has set aside.
func (c *Contest) Gather(mate *Contest) {
	if c.ceiling = max(c.ceiling, mate.ceiling); mate.Found {
		c.Offer(mate.Best, mate.BestReply)
	}
	c.Meter.Gather(mate.Meter)
}

// StaticReply returns the bound of the best reply that answers all moves at once, or infinity.
func (c *Contest) StaticReply() float64 {
	if !math.IsNaN(c.static) {
		return c.static
	}
	p := c.Program
	most := bound.Of(c.Replier.Solve(nil, p.WorstShifts()).Bound())
	for _, gain := range p.Gain {
		if gain > 0 {
			most = most.Plus(bound.Of(gain * (1 + ulp)))
		}
	}
	c.static = p.Tidy(most.Up())
	return c.static
}

// Offer sets a legal move aside with its reply, and keeps it if it is the best.
func (c *Contest) Offer(move Move, reply Reply) {
	c.SetAside(reply.Bound())
	if !c.Found || reply.Value > c.BestReply.Value {
		c.Best, c.BestReply, c.Found = append(c.Best[:0], move...), reply, true
	}
}

// Reaches reports whether the best move seems to be worth a need.
func (c *Contest) Reaches(need float64) bool {
	return c.Found && max(c.BestReply.Value, c.Program.Tidy(c.BestReply.Value)) >= need
}

// Concede takes the word of the leaf that the best move misses a need. It reports
// whether that is within the accuracy of its value.
func (c *Contest) Concede(need float64) bool {
	best := &c.BestReply.Value
	if c.Program.Step != 0 || !c.BestReply.Exists() || *best-need > c.accuracy(*best)/4 {
		return false
	}
	*best = min(*best, math.Nextafter(need, math.Inf(-1)))
	return true
}

// SetAside notes a bound on some moves that a search will not look at again.
func (c *Contest) SetAside(bound float64) { c.ceiling = max(c.ceiling, c.Program.Tidy(bound)) }

// Target is the value from which on a move matters. A search may set aside what lies below.
func (c *Contest) Target() float64 {
	best := c.BestReply.Value
	if !math.IsInf(best, 0) {
		best = max(best+c.accuracy(best)/2, c.Program.Tidy(best)+0.99*c.Program.Step)
	}
	return max(best, c.Enough)
}

// Ceiling bounds the moves that were set aside. Like the leaf, it gives the value
// of a checked reply for all that lie within its accuracy.
func (c *Contest) Ceiling() float64 {
	if best := c.BestReply.Value; c.Program.Step == 0 && c.Found && c.ceiling <= best+c.accuracy(best) {
		return best
	}
	return c.ceiling
}

// Reason appends the changes of the position that could raise the value of some
// move, or make another legal. A bound on all moves holds while none is made.
func (c *Contest) Reason(lits []game.Lit) []game.Lit {
	start := len(lits)
	for _, row := range c.Moves.earlier {
		if !row.Holds(c.line) {
			for _, t := range row.Terms {
				if !c.line.Holds(t.Lit) {
					lits = append(lits, t.Lit)
				}
			}
		}
	}
	for i := range c.Program.Limits {
		l := &c.Program.Limits[i]
		if l.row == nil {
			continue
		}
		for _, e := range l.row.Bits {
			if strain := game.Var(e.Index).Lit(l.flip*e.Coef > 0); strain.Var() < c.first && !c.line.Holds(strain) {
				lits = append(lits, strain)
			}
		}
	}
	slices.Sort(lits[start:])
	return lits[:start+len(slices.Compact(lits[start:]))]
}
