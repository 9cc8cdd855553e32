package continuous

import (
	"cmp"
	"math"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/bilinear"
	"github.com/qipsolve/qipsolve/solver/internal/meter"
	"github.com/qipsolve/qipsolve/solver/internal/play"
	"github.com/qipsolve/qipsolve/solver/model"
)

// Match is the solve of one model, with the methods of a play.Match.
type Match struct {
	model  *model.Model
	solver solver
	// past holds the blocks that were given whole, and is set before the board shows anything.
	past []fraction.Q
}

// NewMatch returns the match for a valid model.
func NewMatch(m *model.Model, config play.Config) *Match {
	match := &Match{model: m, solver: solver{meter: &meter.Meter{Settings: config.Settings}, config: config, board: newBoard(config.Improved)}}
	// A fault in the given moves is found again when the match is opened.
	match.past, _, _ = arrange(m, config.Fixed)
	return match
}

// Check finds the faults of the model and of the given moves that Validate cannot.
func (match *Match) Check() error {
	s := &match.solver
	past, partial, err := arrange(match.model, s.config.Fixed)
	if err != nil {
		return err
	}
	g, err := bilinear.New(match.model, s.meter)
	if err != nil {
		return err
	}
	if witness, err := g.Witness(s.meter, nil); witness == nil {
		return cmp.Or(err, bilinear.EmptyUncertainty(match.model))
	}
	if err := replay(match.model, g, s.meter, s.config.Fixed); err != nil {
		return err
	}
	s.rounded = needsSlack(g, past, partial)
	if s.game, s.top = g, len(past); len(partial) > 0 {
		s.game, err = narrow(g, s.meter, past, partial)
	}
	return err
}

// Solve proves the value and returns the principal variation.
func (match *Match) Solve() (play.Outcome, []float64, error) {
	if err := match.Check(); err != nil {
		return 0, nil, err
	}
	v, line, err := match.solver.principal(match.past)
	if s := &match.solver; err == nil {
		s.board.conclude(s.meter, v.float(), line)
	}
	return v.outcome, floats(line), err
}

func floats(line []fraction.Q) []float64 {
	values := make([]float64, len(line))
	for v, x := range line {
		values[v] = x.Float()
	}
	return values
}

// Standing returns what has been proven so far.
func (match *Match) Standing() play.Standing {
	now, _ := match.solver.board.read()
	decision, end := match.past, match.endOfTurn(model.Existential)
	if !math.IsInf(now.guarantee, 1) && len(now.decision) >= end {
		decision = now.decision[:end]
	}
	standing := play.Standing{Objective: now.guarantee, Bound: min(now.bound, now.guarantee), Decision: floats(decision)}
	if end = match.endOfTurn(model.Universal); end > len(match.past) && len(now.reply) >= end {
		standing.Reply = floats(now.reply[:end])
	}
	if match.model.Sense == model.Maximize {
		standing.Objective, standing.Bound = 0-standing.Objective, 0-standing.Bound
	}
	return standing
}

// endOfTurn returns where the variables of a player end that follow the given blocks.
func (match *Match) endOfTurn(player model.Player) int {
	end := len(match.past)
	for end < len(match.model.Variables) && match.model.Variables[end].Owner == player {
		end++
	}
	return end
}

// Nodes returns about the number of nodes so far.
func (match *Match) Nodes() int64 {
	_, nodes := match.solver.board.read()
	return nodes
}

// Close returns the work done.
func (match *Match) Close() meter.Counts { return match.solver.meter.Counts }
