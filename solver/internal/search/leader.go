package search

import (
	"errors"
	"slices"

	"github.com/qipsolve/qipsolve/solver/internal/bound"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/role"
)

// errSpent unwinds a search that has passed its deadline.
var errSpent = errors.New("spent")

// resume ends the unwinding for a deadline.
func (s *Search) resume() {
	if s.deadline = 0; errors.Is(s.err, errSpent) {
		s.err = nil
	}
}

// led reports whether the stage is the root, on the thread that writes the board, and has a leader.
func (st *stage) led() bool { return st.roster.Leader != nil && st.search.root.board != nil }

// outranked reports whether that leader gets most of the work.
func (st *stage) outranked() bool { return st.led() && st.roster.Leader.Leads() }

// lead gives the leader its turn if that is due, and reports whether it was. The
// visit is unwound if the turn has made its need pointless.
func (st *stage) lead() bool {
	if !st.led() || slices.ContainsFunc(st.roster.Specialists, role.Specialist.Busy) {
		return false
	}
	s, leader := st.search, st.roster.Leader
	due := leader.Due()
	if due {
		b, before := s.root.board, s.meter.Work
		lower := b.lower
		s.deadline = 0
		leader.Lead(ledRoot{s, st})
		st.Tally.Start += s.meter.Work - before
		if s.account(st); s.err == nil && (b.lower != lower || b.upper.Less(st.need)) {
			s.err = errSpent
		}
	}
	s.deadline = leader.Deadline()
	return due
}

// ledRoot is a role.Root.
type ledRoot struct {
	*Search
	st *stage
}

func (r ledRoot) Need() (bound.Value, bool) {
	w := r.root.board.window(false)
	need, _ := w.need()
	return need, !r.stopped() && !w.closed() && need != bound.Outright
}

func (r ledRoot) Cap(most bound.Value) { r.root.board.cap(r.root.board.window(false).tidy(most)) }

func (r ledRoot) Gain() bound.Value { return r.st.evaluate() }

func (r ledRoot) Ask(gain, need bound.Value, budget meter.Work) (role.Answer, bound.Value) {
	r.deadline = r.meter.Work + budget
	reply := r.value(r.st.Block+1, r.Game.Grid.Above(gain.Minus(need)))
	switch r.resume(); {
	case reply == nil:
		return role.Undecided, bound.Win
	case reply.Loser == game.Existential:
		// The next block's move is in the line already.
		if later := int(r.st.Block) + 2; later < len(r.stages) && r.stages[later] != nil {
			r.stages[later].Killers(r.line)
		}
		return role.Misses, bound.Min(gain.Plus(reply.Bound), r.Game.Grid.Below(need))
	}
	r.root.board.offer(bound.Max(reply.Bound.Minus(gain).Neg(), need), r.line, r.values)
	return role.Reaches, bound.Win
}

func (r ledRoot) Gap() bound.Value {
	if b := r.root.board; b.lower.Finite() && b.upper.Finite() {
		return b.upper.Minus(b.lower)
	}
	return bound.Win
}

func (r ledRoot) Legal() game.Line {
	line, _, err := r.Completion(game.Universal, r.Start.Played)
	r.err = err
	return line
}
