package continuous

import (
	"strings"
	"testing"

	"github.com/qipsolve/qipsolve/internal/testkit/randomgame"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/continuoustest"
)

// The games in which she moves first need no plan, so the oracle's value is that of her answer.
func TestTheBestBasisHasTheValueOfHerSet(t *testing.T) {
	searched, strained := 0, 0
	for seed := range 2 * *games {
		m, value := randomgame.Weighted(seed)
		match := matchOf(m, continuoustest.Meter(true).Settings)
		if err := match.Check(); err != nil {
			t.Fatal(err)
		}
		s := &match.solver
		g := s.game
		if g.HerLast > 0 || g.MayStrand {
			continue
		}
		if broken, err := s.breakRows(nil); err != nil {
			t.Fatal(err)
		} else if broken.proof != nil {
			continue
		}
		reals, rows := g.Reals(g.Blocks[0])
		v, done, err := s.listBases(nil, g.Polytope(reals, rows, nil).Bases(mostBases), lost)
		if want := continuoustest.Cost(m, value); err != nil || done && !continuoustest.Near(v.float(), want) {
			t.Errorf("%s: got %v, %v, want %v", m.Name, v.float(), err, want)
		}
		if !done {
			continue
		}
		if searched++; strings.Contains(m.Name, "numeric") {
			strained++
		}
	}
	if t.Log(searched, "games,", strained, "with hard numbers"); searched < 20 || strained < 10 {
		t.Error("too few were searched by bases")
	}
}
