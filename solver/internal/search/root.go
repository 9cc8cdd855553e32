package search

import (
	"sync"

	"github.com/qipsolve/qipsolve/solver/internal/bound"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/role"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// rootState is what a thread knows of the search as a whole.
type rootState struct {
	board  *Board // on the leading thread, while it runs
	solved bool   // whether a move with a proven value is known
}

// Run proves the value of the start position, with the help of some other
// threads. With untilSolved it pauses once some move has a proven value.
func (s *Search) Run(b *Board, helpers []*Search, untilSolved bool) error {
	s.root.board = b
	defer func() { s.root.board, s.crew, s.meter.Idle = nil, nil, nil }()
	if len(helpers) > 0 {
		s.crew = newCrew()
		s.meter.Idle = &s.crew.hungry
		var group sync.WaitGroup
		for _, helper := range helpers {
			helper.crew, helper.meter.Idle, helper.root.solved = s.crew, s.meter.Idle, true
			group.Go(helper.serve)
		}
		defer group.Wait()
		defer s.crew.dismiss()
	}
	if s.Fallback != nil {
		s.Alarm(s.meter.Work+s.Fallback.After, s.fallBack)
	}
	s.settle(untilSolved)
	return s.takeError()
}

// settle moves the window until no root move can beat the best one.
func (s *Search) settle(untilSolved bool) {
	st, b := s.stage(s.Start.Block), s.root.board
	w := b.window(s.meter.Uses(technique.Aspiration))
	for s.err == nil {
		w.lower, w.upper = b.lower, b.upper
		if s.root.solved = w.lower != bound.Loss; w.closed() || untilSolved && s.root.solved {
			return
		}
		start := s.meter.Work
		v := s.attempt(st, w)
		switch work := s.meter.Work - start; {
		case v == nil:
		case v.Loser == st.Owner:
			w.cap(v.Bound, work)
			b.cap(w.upper)
		default:
			b.offer(v.Bound.Neg(), s.line, s.values)
			// Only the proof would have been spared by a better guess, not the search for the move.
			proof := st.lastReply
			if st.IsLast() {
				proof = work
			}
			w.raise(v.Bound.Neg(), proof)
			if !untilSolved && work > 4*proof {
				s.polish(st)
			}
		}
		s.resume()
	}
}

// attempt searches the root for the window's next need. It returns nil if it gives up.
func (s *Search) attempt(st *stage, w *window) *role.Verdict {
	if !w.aspiring || st.steering()&role.AimHigh == 0 || !w.wide() {
		return st.decide(s.needOf(w))
	}
	const firstClimbs = 5_000_000
	start, budget := s.meter.Work, w.climbBudget(meter.Work(s.meter.Threshold(firstClimbs, 500)))
	if budget == 0 {
		s.meter.Fire(technique.Aspiration)
		return st.decide(w.high())
	}
	s.patience = start + budget
	v := st.decide(w.better())
	if s.patience, w.climbed = 0, w.climbed+s.meter.Work-start; v == nil {
		w.stuck = s.meter.Work - start
	}
	return v
}

func (s *Search) needOf(w *window) bound.Value {
	need, aspired := w.need()
	if aspired {
		s.meter.Fire(technique.Aspiration)
	}
	return need
}

// polish finds what the best root move, which is in the line, is really worth.
// It is for a move that was harder to find than to prove: the search for the
// next then starts from a higher need.
func (s *Search) polish(st *stage) {
	s.root.solved = true
	b, gain := s.root.board, st.evaluate()
	for w := b.window(s.meter.Uses(technique.Aspiration)); !w.closed(); {
		need, start := s.needOf(w), s.meter.Work
		reply := s.value(st.Block+1, w.grid.Above(gain.Minus(need)))
		switch work := s.meter.Work - start; {
		case reply == nil:
			return
		case reply.Loser == st.Owner:
			w.cap(bound.Min(gain.Plus(reply.Bound), w.grid.Below(need)), work)
		default:
			w.raise(bound.Max(reply.Bound.Minus(gain).Neg(), need), work)
			b.offer(w.lower, s.line, s.values)
		}
	}
}
