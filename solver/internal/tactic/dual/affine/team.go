package affine

import (
	"slices"
	"sync/atomic"

	"github.com/qipsolve/qipsolve/solver/internal/meter"
)

// Idle threads take children of the root, each with a search of its own. They
// share the table of replies all the time, and the best move after each round.

// hireAfter is the work of a search from which a mate is worth its cold start.
const hireAfter = 4_000_000

// agenda is the children of the root, which the searches take in turn.
type agenda struct {
	children []child
	taken    atomic.Int32
}

func (a *agenda) left() int { return len(a.children) - int(a.taken.Load()) }

// Run goes on for about some work, or until the best move changes. It reports
// whether every move has been set aside.
func (s *Search) Run(work meter.Work) bool {
	c, m := s.contest, s.contest.Meter
	if s.agenda == nil {
		s.agenda, s.ended, s.spent = &agenda{}, false, 0
	}
	hands := slices.DeleteFunc(append([]*Search{s}, s.mates...), func(h *Search) bool { return h.ended })
	hires := 0
	if s.spent >= meter.Work(m.Threshold(hireAfter, 0)) && int64(len(s.mates)+1)*c.Replier.Bytes() < m.Memory/32 {
		hires = min(max(s.agenda.left(), 0), 1)
	}
	borrowed := m.Borrow(len(hands) - 1 + hires)
	if borrowed > 0 && borrowed == len(hands) {
		mate := New(c.Mate())
		mate.agenda = s.agenda
		s.mates, hands = append(s.mates, mate), append(hands, mate)
	}
	s.round(hands[:min(borrowed+1, len(hands))], work)
	return s.ended && !slices.ContainsFunc(s.mates, func(h *Search) bool { return !h.ended })
}

// round lets some searches go on, the first on this thread and the others on borrowed ones.
func (s *Search) round(hands []*Search, work meter.Work) {
	if len(hands) == 0 {
		return
	}
	c, m := s.contest, s.contest.Meter
	for _, h := range hands {
		if h != s {
			h.contest.Follow(c)
		}
	}
	own := hands[0].contest.Meter
	start := own.Work
	m.Round(len(hands)-1, func(hand int, over *atomic.Bool) { hands[hand].advance(work, over) })
	if s.spent += own.Work - start; own != m {
		m.Work += own.Work - start
	}
	for _, h := range hands {
		if h != s {
			c.Gather(h.contest)
		}
	}
}

// visitRoot sets aside the moves under the children that this search gets. The first search lists them.
func (s *Search) visitRoot() {
	d, a := s.domain, s.agenda
	if a.children == nil {
		a.children = s.expand(s.contest.Value(d.On))
	}
	for passed := 0; s.goesOn(); {
		at := int(a.taken.Add(1)) - 1
		if at >= len(a.children) {
			return
		}
		for ; passed < at; passed++ {
			if !d.Set(a.children[passed].bit, false) {
				return
			}
		}
		s.visitChild(a.children[at])
	}
}
