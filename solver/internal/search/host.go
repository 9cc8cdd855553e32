package search

import (
	"slices"

	"github.com/qipsolve/qipsolve/solver/internal/bound"
	"github.com/qipsolve/qipsolve/solver/internal/cdcl"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/role"
	"github.com/qipsolve/qipsolve/solver/internal/tactic/scenario"
)

// The methods in this file make a stage a scenario.Host and a relaxation.Progress.

func (st *stage) Solved() bool { return st.search.root.solved }

// Proven caps the value of the game: the moves that are ruled out are worth less than the need.
func (st *stage) Proven(most bound.Value) {
	if b := st.search.root.board; b != nil && st.fork == nil && most.Finite() {
		b.cap(bound.Max(most, st.Game.Grid.Below(st.need)))
	}
}

func (st *stage) Killers(line game.Line) bool {
	stages, found := st.search.stages, false
	for k := st.Block + 1; int(k) < len(stages); k += 2 {
		if stages[k] != nil && stages[k].pool.Killer(line) && k == st.Block+1 {
			found = true
		}
	}
	return found
}

func (st *stage) Legalize(line game.Line) bool {
	s := st.search
	if !slices.ContainsFunc(s.Game.Rows[game.Universal], func(row game.Row) bool { return !row.Holds(line) }) {
		return true
	}
	system := s.system(game.Universal)
	wishes := system.stage(0).hints[:0]
	for _, one := range [...]bool{true, false} {
		for v := st.End; int(v) < s.Game.Size(); v++ {
			if line[v] == one && s.Game.Owner(v) == game.Universal {
				wishes = append(wishes, v.Lit(one))
			}
		}
	}
	system.stage(0).hints = wishes
	found := system.solve(s.prefix(st.End))
	system.stage(0).hints = wishes[:0]
	if s.err = system.takeError(); found {
		copy(line, system.line)
	}
	return found
}

func (st *stage) Next() *scenario.Set {
	if next := st.search.stages[st.Block+2]; next != nil {
		return next.scenarios
	}
	return nil
}

func (st *stage) Rebuild() {
	if st.NewSolver(); cdcl.Debug {
		st.Solver.Audit = st.auditCut
	}
	st.roster.Tell(role.Built)
}

func (st *stage) Reenter() {
	st.search.account(st)
	st.enter()
}

func (st *stage) Limits() scenario.Limits {
	limits := scenario.Limits{Crowded: st.search.bytes > st.Meter.Memory/3, Led: st.outranked()}
	if st.fork != nil {
		limits.Split = &st.fork.found
	}
	return limits
}
