// Package affine searches the mover's moves by branch and bound, with affine
// replies as the bound. It needs no bound on a multiplier and no structure.
//
// At a node, the follower has a reply to the bits that are on, and one to each
// further bit. If any sum of those changes that the budget allows is feasible,
// then the sum of their costs bounds the value. A node covers as many bits as it
// can in this way, and branches only on the rest: a move that matters has one of those.
package affine

import (
	"cmp"
	"iter"
	"slices"
	"sync/atomic"

	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/dual/contest"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// Search is a depth-first search that can pause after any linear program.
type Search struct {
	contest *contest.Contest
	domain  *contest.Domain
	cover   cover
	blender blender
	// By the number of bits that may still go on, from two: whether covering has paid there.
	backoffs [3]meter.Backoff

	resume   func() (struct{}, bool)
	abandon  func()
	yield    func(struct{}) bool
	over     bool // abandoned, and unwinding
	stop     meter.Work
	recalled *atomic.Bool // set once the round is over
	move     contest.Move

	agenda *agenda // nil before the first Run
	mates  []*Search
	ended  bool // its own part
	spent  meter.Work
}

// child is a bit to branch on, and the value with it alone.
type child struct {
	bit   contest.Bit
	reply contest.Reply
	depth int // the number of bits that were on before it
}

// New returns a search that is yet to begin.
func New(c *contest.Contest) *Search {
	return &Search{contest: c, cover: newCover(c), blender: blender{contest: c}}
}

// Close ends a search that has paused. The next Run begins afresh.
func (s *Search) Close() {
	if s.abandon != nil {
		s.abandon()
	}
	for _, mate := range s.mates {
		mate.Close()
		mate.contest.Close()
	}
	s.resume, s.abandon, s.agenda, s.mates = nil, nil, nil, nil
	s.blender.close()
}

// Bytes estimates the memory held.
func (s *Search) Bytes() int64 {
	held := s.cover.bytes() + s.blender.bytes()
	for _, mate := range s.mates {
		held += mate.Bytes() + mate.contest.Replier.Bytes()
	}
	return held
}

// advance goes on with the search's own part for about some work, until the best move changes or the round is over.
func (s *Search) advance(work meter.Work, over *atomic.Bool) {
	if s.resume == nil {
		s.resume, s.abandon = iter.Pull(func(yield func(struct{}) bool) {
			s.yield, s.over = yield, false
			if s.domain = s.contest.Moves.NewDomain(); s.domain != nil {
				s.visitRoot()
			}
		})
	}
	s.stop, s.recalled = s.contest.Meter.Work+work, over
	_, paused := s.resume()
	s.ended = !paused
}

// goesOn pauses if the work is spent, and reports false once the search is abandoned.
func (s *Search) goesOn() bool {
	if m := s.contest.Meter; !s.over && (m.Work >= s.stop || m.Halt.Raised() || s.recalled.Load()) {
		s.over = !s.yield(struct{}{})
	}
	return !s.over
}

// visit sets aside all moves in the domain, given the reply to the bits that are on.
func (s *Search) visit(base contest.Reply) {
	d := s.domain
	defer d.Undo(d.Mark())
	for _, next := range s.expand(base) {
		if !s.goesOn() {
			return
		}
		if s.visitChild(next); !d.Set(next.bit, false) {
			return
		}
	}
}

// expand sets aside all moves in the domain but those that have a bit of the children returned.
func (s *Search) expand(base contest.Reply) []child {
	c, d := s.contest, s.domain
	c.Meter.Nodes++
	if d.Legal() {
		if !c.Found || base.Value > c.BestReply.Value {
			s.stop = 0
		}
		c.Offer(d.On, base)
	}
	free := d.AppendFree(nil)
	c.Meter.Work += meter.Work(50 + 2*len(c.Program.Gain))
	if len(free) == 0 {
		return nil
	}
	return s.children(free, base)
}

func (s *Search) visitChild(next child) {
	d := s.domain
	mark, count := d.Mark(), len(d.On)
	if d.Set(next.bit, true) {
		if len(d.On) != count+1 || count != next.depth {
			next.reply = s.contest.Value(d.On)
		}
		s.visit(next.reply)
		d.Undo(mark)
	}
}

// with returns the bits that are on and another, good until the next call.
func (s *Search) with(k contest.Bit) contest.Move {
	s.move = append(append(s.move[:0], s.domain.On...), k)
	return s.move
}

// children returns the free bits that the node cannot cover, the most harmful first.
func (s *Search) children(free []contest.Bit, base contest.Reply) []child {
	c, most := s.contest, s.domain.Most(free)
	if most == 1 {
		return s.lastChildren(free)
	}
	backoff := &s.backoffs[min(most-2, len(s.backoffs)-1)]
	covering := base.Bound() < c.Target() && backoff.Due() && s.cover.begin(s.domain, most)
	children := make([]child, 0, len(free))
	for _, k := range free {
		if !s.goesOn() {
			return nil
		}
		next := child{bit: k, depth: len(s.domain.On)}
		if covering {
			next.reply = s.cover.try(k, s.with(k))
		} else {
			next.reply = c.Value(s.with(k))
		}
		children = append(children, next)
	}
	byHarm := func(a, b child) int { return cmp.Compare(a.reply.Value, b.reply.Value) }
	if covering {
		slices.SortStableFunc(children, byHarm)
		slices.Reverse(children[:hopeful(children, most, base.Value, c.Target())])
		children = slices.DeleteFunc(children, func(next child) bool { return s.goesOn() && s.cover.add(next.bit, s.with(next.bit)) })
		covered := len(free) - len(children)
		if covered > 0 {
			c.SetAside(s.cover.bound)
			c.Meter.Fire(technique.AffineReplies)
		}
		// To try every pair of the covered bits would have cost more than to try each bit twice.
		if covered*covered > 4*len(free) || len(children) == 0 {
			backoff.Succeeded(4)
		} else {
			backoff.Failed()
		}
	}
	slices.SortStableFunc(children, byHarm)
	slices.Reverse(children)
	return children
}

// lastChildren is children where only one more bit may go on. It leaves out those that do not matter.
func (s *Search) lastChildren(free []contest.Bit) (children []child) {
	c := s.contest
	for _, k := range free {
		if !s.goesOn() {
			return nil
		}
		move := s.with(k)
		reply, known := c.Recall(move)
		if !known && s.blends(move) {
			continue
		}
		if !known {
			reply = c.Solve(move)
		}
		if reply.Bound() < c.Target() && reply.Value <= c.BestReply.Value {
			c.SetAside(reply.Bound())
		} else {
			children = append(children, child{bit: k, reply: reply, depth: len(s.domain.On)})
		}
	}
	return children
}

// blends sets a move aside without a linear program, if it can.
func (s *Search) blends(move contest.Move) bool {
	c := s.contest
	most := c.Capped(move)
	if most >= c.Target() && len(move) > 1 {
		if most = s.blender.bound(move); most < c.Target() {
			c.Cap(move, most)
			c.Meter.Fire(technique.AffineReplies)
		}
	}
	if most >= c.Target() {
		return false
	}
	c.SetAside(most)
	return true
}

// hopeful returns how many of the least harmful children stay below the target if
// their harms add up. Of these the dearest set the bound, so they get the slack first.
func hopeful(children []child, most int, base, target float64) int {
	sum := base
	for at, next := range children {
		if sum += max(next.reply.Value-base, 0); at >= most {
			sum -= max(children[at-most].reply.Value-base, 0)
		}
		if !(sum < target) {
			return at
		}
	}
	return len(children)
}
