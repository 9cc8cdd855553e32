package search

import (
	"github.com/qipsolve/qipsolve/solver/internal/cdcl"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/role"
)

// nextMove runs the conflict-driven search until it has a move that nothing
// known rules out, and puts it in the line. It reports false if there is none,
// or if the search must stop.
func (st *stage) nextMove() bool {
	solver := st.Solver
	for !st.search.stopped() {
		if !solver.Propagate() {
			if !st.resolve() {
				return false
			}
			continue
		}
		if st.lead() || st.share() {
			continue
		}
		l := st.proposed()
		if l == game.NoLit {
			var open bool
			if l, open = st.bound(); !open {
				continue
			}
		}
		if solver.Complete() {
			st.readMove()
			return true
		}
		if l == game.NoLit {
			l = solver.Pick()
		}
		solver.Decide(l)
	}
	return false
}

// resolve learns from a conflict, and reports whether a move may be left.
func (st *stage) resolve() bool {
	steering := st.steering()
	if !st.Solver.Resolve(cdcl.Jump(steering&role.KeepPath != 0)) {
		return false
	}
	if st.Tally.Conflicts++; st.Tally.Conflicts%1024 == 0 {
		st.search.nodes.Store(st.Meter.Nodes)
	}
	st.proposal = nil
	st.roster.Tell(role.Conflicted)
	if steering&role.KeepOrder == 0 {
		st.Solver.Restart()
	}
	st.roster.Tell(role.Backtracked)
	return true
}

func (st *stage) steering() (steering role.Steering) {
	for _, b := range st.roster.Bounders {
		steering |= b.Steering()
	}
	return steering
}

// proposed returns the next decision of a proposal, or NoLit.
func (st *stage) proposed() game.Lit {
	for i := 0; len(st.proposal) == 0 && i < len(st.roster.Proposers); i++ {
		st.proposal = st.roster.Proposers[i].Propose()
	}
	for len(st.proposal) > 0 {
		l := st.proposal[0]
		if st.proposal = st.proposal[1:]; st.Solver.Value(l) == cdcl.Free {
			return l
		}
	}
	return game.NoLit
}

// bound is role.Bounder.Bound for all of them.
func (st *stage) bound() (branch game.Lit, open bool) {
	branch = game.NoLit
	if st.Solver.Complete() && st.IsLast() {
		return branch, true
	}
	for _, b := range st.roster.Bounders {
		if cdcl.Debug {
			st.author = b.ID()
		}
		l, open := b.Bound()
		if !open {
			return l, false
		}
		if l != game.NoLit {
			branch = l
		}
	}
	return branch, true
}

// consult lets the specialists propose the next move, or end the visit with a conflict on the base level.
func (st *stage) consult(first bool) {
	// An answer starts the search again. Where nothing learnt is kept, that must stop for it to end.
	const mostForgetful = 8
	if first {
		st.answers = 0
	}
	if len(st.assumed) > 0 || st.answers >= mostForgetful && !st.Solver.Keeps() {
		return
	}
	for _, specialist := range st.roster.Specialists {
		move, proof := specialist.Consult(st.need, first)
		// A bound just below an infinite need says nothing, and the window would creep up on it.
		if proof != nil && proof.Constant.Positive() && !proof.Constant.Finite() {
			proof = nil
		}
		if st.search.account(st); move == nil && proof == nil {
			continue
		}
		st.answers++
		st.enter()
		st.buffer = st.buffer[:0]
		for _, l := range move {
			st.buffer = append(st.buffer, st.Local(l))
		}
		if st.proposal = st.buffer; proof != nil && st.Solver.Propagate() {
			st.addLocal(proof)
			st.sum.Drain(&st.cut)
			if st.author = specialist.ID(); st.Solver.Violates(&st.cut) {
				st.Solver.Refute(&st.cut)
			}
		}
		return
	}
}
