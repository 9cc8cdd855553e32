package search

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/qipsolve/qipsolve/solver/internal/bound"
	"github.com/qipsolve/qipsolve/solver/internal/cdcl"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/role"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/scenario"
)

// Threads split the tree at any stage whose visit has gone on for long. When a
// thread is idle, the stage gives away the other side of its first decision,
// with a copy of its scenarios and of all it has learnt; later scenarios are
// exchanged as they are found. The first winning move
// ends all the pieces; the mover loses if all of them are lost. A thread that
// waits for pieces works on others meanwhile.

// splitAfter is the work of a visit, beside that of copying the stage, before it is worth splitting.
const splitAfter = 4_000_000

// errCancelled unwinds a search whose result no longer matters.
var errCancelled = errors.New("cancelled")

// crew is the threads of one search and the pieces that wait for one.
type crew struct {
	hungry    atomic.Int32 // the idle threads, less the pieces that wait and those that are borrowed
	lock      sync.Mutex
	changed   sync.Cond
	pieces    []*piece
	dismissed bool
}

// fork is a visit that has been split. The crew's lock guards it.
type fork struct {
	parent *fork
	block  int32
	need   bound.Value
	over   atomic.Bool
	found  scenario.Exchange

	open  int         // pieces that have not ended
	bound bound.Value // the best of the lost pieces
	won   *role.Verdict
	move  game.Line
	err   error
}

// piece is a part of a visit, and all that another thread needs to search it.
type piece struct {
	fork    *fork
	line    game.Line
	assumed []game.Lit
	learnt  scenario.Snapshot
}

func newCrew() *crew {
	c := &crew{}
	c.changed.L = &c.lock
	return c
}

func (c *crew) dismiss() {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.dismissed = true
	c.changed.Broadcast()
}

// take waits for a piece. A thread that waits for a fork gets only one that its
// busy stages leave it room for, and nil once the fork has ended.
func (c *crew) take(awaited *fork) *piece {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.hungry.Add(1)
	for !c.dismissed && (awaited == nil || awaited.open > 0 && !awaited.over.Load()) {
		if at := slices.IndexFunc(c.pieces, func(p *piece) bool { return awaited == nil || p.fork.block >= awaited.block }); at >= 0 {
			p := c.pieces[at]
			c.pieces = slices.Delete(c.pieces, at, at+1)
			return p
		}
		c.changed.Wait()
	}
	c.hungry.Add(-1)
	return nil
}

func (f *fork) cancelled() bool {
	for ; f != nil; f = f.parent {
		if f.over.Load() {
			return true
		}
	}
	return false
}

// serve is the life of a helping thread.
func (s *Search) serve() {
	for p := s.crew.take(nil); p != nil; p = s.crew.take(nil) {
		s.work(p)
	}
}

// work searches a piece, and leaves the thread in the position it was in.
func (s *Search) work(p *piece) {
	st := s.stage(p.fork.block)
	line, assumed, within := slices.Clone(s.line), st.assumed, s.within
	copy(s.line, p.line)
	st.fork, st.assumed, s.within = p.fork, p.assumed, p.fork
	var v *role.Verdict
	if !s.stopped() {
		st.scenarios.Restore(p.learnt)
		s.account(st)
		v = st.alphabeta(p.fork.need)
	}
	st.report(v)
	st.fork, st.assumed, s.within = nil, assumed, within
	copy(s.line, line)
}

// report ends the stage's piece of its fork.
func (st *stage) report(v *role.Verdict) {
	s, f := st.search, st.fork
	s.crew.lock.Lock()
	defer s.crew.lock.Unlock()
	switch err := s.takeError(); {
	case f.over.Load():
	case err != nil:
		f.err = err
		f.over.Store(true)
	case v.Loser == st.Owner:
		f.bound = bound.Max(f.bound, v.Bound)
	default:
		f.won, f.move = &role.Verdict{Loser: v.Loser, Bound: v.Bound, Cut: game.Cut{Constant: v.Cut.Constant, Terms: slices.Clone(v.Cut.Terms)}}, slices.Clone(s.line[st.First:st.End])
		f.over.Store(true)
	}
	f.open--
	s.crew.changed.Broadcast()
}

// share splits the visit if a thread is idle, and reports whether it did. Where a
// specialist or a leader does most of the work, the thread is left for that to borrow.
func (st *stage) share() bool {
	s, c := st.search, st.search.crew
	if c == nil || c.hungry.Load() <= 0 || st.Solver.Level() == cdcl.Base {
		return false
	}
	worth := splitAfter + 200*st.scenarios.Size()
	if !s.meter.Stress && (st.Elapsed() < worth || s.meter.Work-st.shared < splitAfter/8) ||
		slices.ContainsFunc(st.roster.Specialists, role.Specialist.Busy) || st.outranked() {
		return false
	}
	if s.meter.Borrow(1) == 0 {
		return false
	}
	st.shared = s.meter.Work
	if st.fork == nil {
		st.fork = &fork{parent: s.within, block: st.Block, need: st.need, open: 1, bound: bound.Loss}
		s.within = st.fork
	}
	first := st.Solver.Decision(cdcl.Base + 1)
	p := &piece{
		fork: st.fork, line: slices.Clone(s.line), assumed: append(slices.Clone(st.assumed), first.Not()),
		learnt: st.scenarios.Snapshot(),
	}
	c.lock.Lock()
	st.fork.open++
	c.pieces = append(c.pieces, p)
	c.changed.Broadcast()
	c.lock.Unlock()

	st.assumed = append(slices.Clip(st.assumed), first)
	st.enter()
	return true
}

// decide is alphabeta, and if the visit was split, the verdict of all its pieces.
func (st *stage) decide(need bound.Value) *role.Verdict {
	s, assumed := st.search, st.assumed
	v := st.alphabeta(need)
	f := st.fork
	if f == nil {
		return v
	}
	st.report(v)
	st.fork, st.assumed, s.within = nil, assumed, f.parent
	for p := s.crew.take(f); p != nil; p = s.crew.take(f) {
		s.work(p)
	}
	// The fork has ended, so no other thread writes it any more.
	switch {
	case f.err != nil:
		s.err = f.err
		return nil
	case f.won != nil:
		copy(s.line[st.First:], f.move)
		if st.evaluate(); s.err != nil {
			return nil
		}
		return f.won
	}
	st.verdict.Loser, st.verdict.Bound = st.Owner, f.bound
	st.state.Explain(&st.verdict)
	return st.checkStranding()
}
