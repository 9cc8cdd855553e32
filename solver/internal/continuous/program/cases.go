package program

import (
	"fmt"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
)

// A guarded row that has no big M tells the LP nothing, so the tree would propose all
// values of the other whole columns along with its guard. When it comes back to a set of such
// guards, they become a case: a second tree assumes them, and has their rows as plain
// ones. Once that is exhausted, the guards may no longer all hold.

// cases is the part of a search that deals with the rows that its tree lacks.
type cases struct {
	assumed []Guard
	omitted []Guard         // of the rows that the tree lacks
	met     map[string]bool // the sets of those that have held at a candidate
	inner   *search         // the case that is open
	// closed holds the cases that have no point left at the need, and posted how many of them the tree knows.
	closed  [][]Guard
	posted  int
	need    float64
	isBound bool // whether the tree knows what is assumed
}

func (c *cases) omit(g Guard) {
	if !slices.Contains(c.omitted, g) {
		c.omitted = append(c.omitted, g)
	}
}

// openCase reports whether a candidate is left to a new case.
func (c *cases) openCase(values []fraction.Q) bool {
	holding := slices.DeleteFunc(slices.Clone(c.omitted), func(g Guard) bool { return !g.holds(values) })
	if len(holding) == 0 {
		return false
	}
	if key := fmt.Sprint(holding); !c.met[key] {
		if c.met == nil {
			c.met = map[string]bool{}
		}
		c.met[key] = true
		return false
	}
	c.inner = &search{cases: cases{assumed: slices.Concat(c.assumed, holding), closed: slices.Clone(c.closed)}}
	return true
}

func (c *cases) closeCase() {
	c.inner.close()
	c.closed, c.inner = append(c.closed, c.inner.assumed), nil
}

// postCases gives the tree what is assumed and what has been closed.
func (s *search) postCases() {
	if !s.isBound {
		for _, g := range s.assumed {
			s.push(g.Sum(), AtLeast(one), false)
		}
		s.isBound = true
	}
	for ; s.posted < len(s.closed); s.posted++ {
		var failing Sum
		for _, g := range s.closed[s.posted] {
			failing.Add(one, g.Not().Sum())
		}
		s.push(failing.Tidy(), AtLeast(one), false)
	}
}

// dropCases is for a search that starts again. A tree that has heard of a closed case is of no further use.
func (s *search) dropCases() {
	if s.met = nil; s.inner != nil || len(s.closed) > 0 {
		s.close()
		*s = search{}
	}
}
