package solver_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/qipsolve/qipsolve/internal/testkit/oracle"
	"github.com/qipsolve/qipsolve/internal/testkit/randomgame"
	"github.com/qipsolve/qipsolve/internal/testkit/testdata"
	"github.com/qipsolve/qipsolve/solver"
	"github.com/qipsolve/qipsolve/solver/model"
	"github.com/qipsolve/qipsolve/solver/strategy"
)

var continuousGames = flag.Uint64("continuous-games", 240, "the number of random games with continuous moves or products to compare with the oracle")

// patience turns a search that never ends into a failure that names its game.
const patience = 30 * time.Second

func onContinuousGames(t *testing.T, count uint64, disagreement func(k known) error) {
	t.Helper()
	onDrawnGames(t, randomgame.ContinuousWithValue, count, disagreement)
}

// onDrawnGames goes on after a failure, since a long run should find all that it can.
func onDrawnGames(t *testing.T, draw func(seed uint64) (*model.Model, oracle.Value), count uint64, disagreement func(k known) error) {
	t.Helper()
	if testing.Short() {
		count = min(count, 80)
	}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		m, value := draw(seed)
		if err := orPanic(disagreement, known{name: m.Name, model: m, value: value, plays: map[string]bool{}}); err != nil {
			t.Errorf("%s, whose value is %v: %v\n%s", m.Name, value, err, text(m))
		}
	}
}

func orPanic(disagreement func(k known) error, k known) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("a panic: %v\n%s", p, debug.Stack())
		}
	}()
	return disagreement(k)
}

// costOf puts a number of a result on a scale on which less is better.
func costOf(m *model.Model, objective float64) float64 {
	if m.Sense == model.Maximize {
		return -objective
	}
	return objective
}

func costOfValue(m *model.Model, value oracle.Value) float64 {
	switch value.Outcome {
	case oracle.Finite:
		return costOf(m, value.Objective)
	case oracle.Infeasible:
		return math.Inf(1)
	default:
		return math.Inf(-1)
	}
}

func noMoreThan(a, b float64) bool { return a <= b || !math.IsInf(b, 0) && near(a, b) }

func TestContinuousGamesAgreeWithTheOracle(t *testing.T) {
	onEachBackend(t, func(t *testing.T, backend string) {
		onContinuousGames(t, *continuousGames, func(k known) error {
			return k.disagreement(t, solver.Options{LP: backend, TimeLimit: patience})
		})
	})
}

// Under stress even a tiny set is searched basis by basis.
func TestWeightedBudgetsAgreeWithTheOracle(t *testing.T) {
	onEachBackend(t, func(t *testing.T, backend string) {
		onDrawnGames(t, randomgame.Weighted, *continuousGames/2, func(k known) error {
			return k.disagreement(t, solver.Stressed(solver.Options{LP: backend, TimeLimit: patience}))
		})
	})
}

func TestStrategiesOfContinuousGamesKeepTheValue(t *testing.T) {
	asked, missing := 0, 0
	onContinuousGames(t, *continuousGames/2, func(k known) error {
		if k.value.Outcome == oracle.Infeasible {
			return nil
		}
		result, err := solver.Solve(t.Context(), k.model, solver.Options{Strategy: true, TimeLimit: patience})
		if asked++; err != nil {
			return err
		}
		if result.Strategy == nil {
			if !strings.Contains(result.NoStrategy, "unbounded") {
				t.Logf("%s: %s", k.name, result.NoStrategy)
				missing++
			}
			return nil
		}
		return k.faultOfFile(t, result.Strategy)
	})
	if missing > asked/50 {
		t.Errorf("%d of %d games get no strategy", missing, asked)
	}
}

func TestKnownContinuousGamesGetAStrategy(t *testing.T) {
	for _, g := range testdata.ContinuousGames(t) {
		t.Run(g.Name, func(t *testing.T) {
			m := parse(t, g.QLP)
			checkStrategy(t, m, solve(t, m, solver.Options{Strategy: true}))
		})
	}
}

// The first move is 1/3 in the game and a little less in the file, and must still allow n = 1.
func TestARoundedDecisionForbidsNoLaterInteger(t *testing.T) {
	m := parse(t, "MINIMIZE x - n + y + z\nSUBJECT TO 3 x - n >= 0\nBINARIES y n z\nEXISTS x n\nALL y z\nORDER x y n z\nEND")
	checkStrategy(t, m, solve(t, m, solver.Options{Strategy: true}))
}

// faultOfFile writes a strategy, reads it back and verifies it.
func (k known) faultOfFile(t *testing.T, s *strategy.Strategy) error {
	var file bytes.Buffer
	if err := strategy.Write(&file, s); err != nil {
		return err
	}
	s, err := strategy.Read(&file, "policy.json")
	if err != nil {
		return err
	}
	report, err := strategy.Verify(t.Context(), k.model, s)
	if err == nil && ((report.Claim == strategy.Finite) != (k.value.Outcome == oracle.Finite) || report.Claim == strategy.Finite && !near(report.Value, k.value.Objective)) {
		return fmt.Errorf("the strategy proves %s %v", report.Claim, report.Value)
	}
	return err
}

// movesOnAGrid draws values for the first variables, mostly near those of a play so that many are legal.
func movesOnAGrid(random *rand.Rand, m *model.Model, play []solver.Move) (moves []solver.Assignment, prefix []float64) {
	for i, x := range m.Variables[:1+random.IntN(len(m.Variables))] {
		value := float64(random.IntN(17)-4) / 4
		if i < len(play) && random.IntN(4) > 0 {
			value = math.Round(4*play[i].Value) / 4
		}
		if x.Kind == model.Integer {
			value = math.Round(value)
		}
		value = min(max(value, x.Lower), x.Upper)
		moves, prefix = append(moves, solver.Assignment{Name: x.Name, Value: value}), append(prefix, value)
	}
	return moves, prefix
}

func TestFixedContinuousMovesAgreeWithTheOracle(t *testing.T) {
	played := 0
	onContinuousGames(t, *continuousGames/2, func(k known) error {
		if strings.Contains(k.name, "numeric") { // a move on the grid may be legal by the slack alone
			return nil
		}
		best, err := solver.Solve(t.Context(), k.model, solver.Options{TimeLimit: patience})
		if err != nil {
			return err
		}
		moves, prefix := movesOnAGrid(rand.New(rand.NewPCG(uint64(len(text(k.model))), 3)), k.model, best.Play)
		want, _, illegal := oracle.Between(k.model, prefix)
		result, err := solver.Solve(t.Context(), k.model, solver.Options{Fix: moves, Strategy: true, TimeLimit: patience})
		// The oracle reads an illegal move of yours as a loss.
		mayBeRefused := illegal != nil || want.Outcome == oracle.Infeasible
		if fault, isFault := errors.AsType[*model.Error](err); isFault && strings.Contains(fault.Cause, "illegal") && mayBeRefused {
			return nil
		}
		if illegal != nil || err != nil || result.Status != statusOf[want.Outcome] || result.Status == solver.Optimal && !near(result.Objective, want.Objective) ||
			len(result.Play) >= len(prefix) && !slices.Equal(valuesOf(result.Play)[:len(prefix)], prefix) {
			return errors.Join(fmt.Errorf("after %v: got %+v, want %v", moves, result, want), err, illegal)
		}
		played++
		return nil
	})
	if played == 0 {
		t.Error("no move was legal")
	}
}

func TestStoppedContinuousGamesKeepTheirPromises(t *testing.T) {
	stopped := 0
	onContinuousGames(t, *continuousGames/2, func(k known) error {
		m := k.model
		result, err := solver.Solve(t.Context(), m, solver.Options{Explain: true, TimeLimit: patience, OnIncumbent: func(solver.Incumbent) bool { return false }})
		if err != nil || result.Status != solver.Stopped {
			return err
		}
		stopped++
		_, worth, err := oracle.Between(m, valuesOf(result.Play))
		if err == nil && !(noMoreThan(costOfValue(m, worth), costOf(m, result.Objective)) && noMoreThan(costOf(m, result.Bound), costOfValue(m, k.value))) {
			return fmt.Errorf("%v is worth %v, but the result has the objective %v and the bound %v", result.Play, worth, result.Objective, result.Bound)
		}
		return err
	})
	if stopped == 0 {
		t.Error("no run was stopped")
	}
}

func TestRareContinuousGames(t *testing.T) {
	games := map[uint64]string{
		76769: "a policy beside a huge price",
		39572: "a product without a sample",
		81594: "a first move whose last digit decides the cost",
		47866: "guarded rows without a big M",
		45429: "a reply that only the slack would allow",
		93549: "a product on the edge of the slack",
	}
	onEachBackend(t, func(t *testing.T, backend string) {
		for seed, name := range games {
			m, value := randomgame.ContinuousWithValue(seed)
			k := known{name: name, model: m, value: value, plays: map[string]bool{}}
			k.check(t, solver.Options{LP: backend, TimeLimit: patience})
		}
	})
}

// A rule that passes the bound of x by the slack would mend the row for y = 0 and u = -1.
func TestAPolicyOwesNothingToTheSlack(t *testing.T) {
	m := parse(t, `MAXIMIZE u + v - 2000000 x - 1000000 w
		SUBJECT TO
		- u + 2.6 v + 2 y - 4000000 x - w = 4.4
		UNCERTAINTY SUBJECT TO
		3.4 u + 20 v <= -38.8
		-12.5 <= 10 u <= -10
		BOUNDS
		-1000000 <= s <= 6
		-2 <= u <= 1000000
		v >= -2
		x >= -0.000002
		BINARIES n y
		EXISTS n s x w
		ALL y u v
		ORDER n y s u v x w
		END`)
	if result := solve(t, m, solver.Options{}); result.Status != solver.Infeasible {
		t.Errorf("got %s %v", result.Status, result.Objective)
	}
}

// With b = 0 the product is 0, however large its coefficient, so the row needs b = 1.
func TestAProductDoesNotMagnifyTheSlack(t *testing.T) {
	for coef, miss := range map[float64]float64{1e2: 5e-6, 1e4: 5e-4, 1e7: 0.5, 1e9: 0.5} {
		m := parse(t, fmt.Sprintf(`MINIMIZE 100 b + y
			SUBJECT TO
			%f b * x + y - %f u >= 0
			BOUNDS
			x <= 1
			y <= 0.5
			BINARIES b u
			EXISTS b x y
			ALL u
			ORDER u b x y
			END`, coef, 0.5+miss))
		onEachBackend(t, func(t *testing.T, backend string) {
			if result := solve(t, m, solver.Options{LP: backend}); result.Status != solver.Optimal || !near(result.Objective, 100) {
				t.Errorf("the coefficient %v gives %s %v", coef, result.Status, result.Objective)
			}
		})
	}
}
