// Package search is the alpha-beta search with learning for both players.
//
// Each block has a stage: a conflict-driven search for one move, whose inputs
// are the earlier moves. The stages call one another with a null window, "can
// the mover reach this value?", and each answer is a bound with its reason. The
// stage that made the last move of the loser learns from it; the others pass it on.
package search

import (
	"errors"
	"sync/atomic"

	"github.com/qipsolve/qipsolve/solver/internal/audit"
	"github.com/qipsolve/qipsolve/solver/internal/bound"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/layout"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/presolve"
	"github.com/qipsolve/qipsolve/solver/internal/residual"
	"github.com/qipsolve/qipsolve/solver/internal/role"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/cache"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/induction"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/specialist"
)

// ErrMemory means that the game itself needs more memory than is allowed.
var ErrMemory = errors.New("the memory limit is reached")

// Problem is what the threads of a search share.
type Problem struct {
	Game      *game.Game
	Analysis  *presolve.Analysis
	Start     layout.Start
	Hints     []game.Lit
	Cache     *cache.Table     // not needed for a game of one block
	Induction *induction.Table // or nil
	Fallback  *Fallback        // or nil
}

// Search is one thread.
type Search struct {
	Problem
	meter    *meter.Meter
	stages   []*stage // by block, each built on first use
	line     game.Line
	values   []float64 // by real
	leaf     role.Verdict
	err      error
	deadline meter.Work // if not zero, the work at which to unwind for the leader
	patience meter.Work // the same for the window
	alarm    meter.Work
	ring     func()
	audit    *audit.Oracle
	handover specialist.Handover

	systems [2]*system
	bytes   int64 // held by the stages
	root    rootState
	crew    *crew // nil on one thread
	within  *fork // the innermost split visit that the thread works for
	scratch []game.Lit
	nodes   atomic.Int64
}

// New returns a search at the start of a problem.
func New(p Problem, m *meter.Meter) *Search {
	s := &Search{
		Problem: p, meter: m,
		stages: make([]*stage, len(p.Game.Blocks)),
		line:   make(game.Line, p.Game.Size()),
		values: make([]float64, len(p.Game.Reals)),
	}
	s.Play(p.Start.Played)
	return s
}

// Close frees the LP backends.
func (s *Search) Close() {
	for _, st := range s.stages {
		for i := 0; st != nil && i < len(st.roster.Holders); i++ {
			st.roster.Holders[i].Close()
		}
	}
	for _, system := range s.systems {
		if system != nil {
			system.Close()
		}
	}
}

// Meter returns the thread's meter, to be read while it does not run.
func (s *Search) Meter() *meter.Meter { return s.meter }

// Nodes returns about the number of nodes so far. Any goroutine may call it.
func (s *Search) Nodes() int64 { return s.nodes.Load() }

// Line returns the moves of the current position, and stale ones after it.
func (s *Search) Line() game.Line { return s.line }

// Values returns the reals that go with Line.
func (s *Search) Values() []float64 { return s.values }

// Key returns the residual state of the line at a block.
func (s *Search) Key(block int32) residual.Key { return s.stage(block).state.Key() }

// Play makes literals true in the line.
func (s *Search) Play(lits []game.Lit) {
	for _, l := range lits {
		s.line[l.Var()] = l.Positive()
	}
}

// Move looks for a move in a block, after the earlier moves of the line, with
// which its owner gets at least need from there on. It leaves it in the line.
func (s *Search) Move(block int32, need bound.Value) (bool, error) {
	v := s.stage(block).alphabeta(need)
	if v == nil {
		return false, s.takeError()
	}
	return v.Loser != s.Game.Blocks[block].Owner, nil
}

// Gain settles the reals of a block for the move in the line, and returns what
// that move brings the existential player.
func (s *Search) Gain(block int32) (bound.Value, error) {
	st := s.stage(block)
	gain := st.evaluate()
	if st.Owner == game.Universal {
		gain = gain.Neg()
	}
	return gain, s.takeError()
}

func (s *Search) takeError() error {
	err := s.err
	s.err = nil
	return err
}

// stopped reports whether the search must unwind.
func (s *Search) stopped() bool {
	if s.err == nil {
		s.err = s.meter.Halt.Err()
	}
	if s.ring != nil && s.meter.Work > s.alarm {
		ring := s.ring
		s.ring = nil
		ring()
	}
	if s.err == nil && (s.deadline > 0 && s.meter.Work > s.deadline || s.patience > 0 && s.meter.Work > s.patience) {
		s.err = errSpent
	}
	if s.err == nil && s.within.cancelled() {
		s.err = errCancelled
	}
	return s.err != nil
}

func (s *Search) stage(block int32) *stage {
	if s.stages[block] == nil {
		s.stages[block] = newStage(s, block)
	}
	return s.stages[block]
}

// account notes a change in what a stage holds for good.
func (s *Search) account(st *stage) {
	held := st.Solver.Bytes()
	for _, h := range st.roster.Holders {
		held += h.Bytes()
	}
	s.bytes += held - st.bytes
	if st.bytes = held; s.bytes > s.meter.Memory && s.err == nil {
		s.err = ErrMemory
	}
}
