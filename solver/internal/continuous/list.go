package continuous

import (
	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/listing"
	"github.com/qipsolve/qipsolve/solver/internal/play"
)

// list has the engine search the rest of the game, and reports whether it could.
func (s *solver) list(past []fraction.Q) (v verdict, done bool, err error) {
	if !s.mayList() {
		return v, false, nil
	}
	l := listing.New(s.game, s.meter, past)
	if l == nil {
		return v, false, nil
	}
	return s.search(l, past, s.isTop(past))
}

// mayList reports whether the engine's floats and slack will do.
func (s *solver) mayList() bool { return !s.careful && !s.strict() }

// search has the engine solve a listing, which the board shows if it is the top one.
func (s *solver) search(l *listing.Listing, past []fraction.Q, top bool) (v verdict, done bool, err error) {
	config := s.config
	config.Fixed, config.Hints, config.Improved = nil, nil, func() {}
	if top {
		config.Improved = s.config.Improved
		for _, hint := range s.config.Hints {
			if v, open := l.Variable(int(hint.Var)); open {
				config.Hints = append(config.Hints, play.Move{Var: v, Value: hint.Value})
			}
		}
	}
	match := play.NewMatch(l.Model, config)
	s.board.seat(match, l, top, s.reordered)
	outcome, values, err := match.Solve()
	if err == nil {
		v = verdict{value: value{outcome: outcome}, line: l.Play(values)}
	}
	if err == nil && v.isFinite() {
		v.cost = s.game.Cost.At(v.line)
	}
	// The numbers may be past the engine's limits, or need more digits than a float has. Neither binds the other methods.
	refused := err != nil && !play.IsStop(err) ||
		err == nil && v.isFinite() && l.Doubt+blur(s.game, v.line) > s.gap(past, v.cost).Float()
	if s.board.unseat(s.meter, !refused); refused {
		return verdict{}, false, s.meter.Halt.Err()
	}
	if err != nil {
		return v, false, err
	}
	return v, true, nil
}
