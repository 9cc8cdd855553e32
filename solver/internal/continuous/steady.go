package continuous

import (
	"math"
	"slices"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/bilinear"
)

// A play is reported in floats. A best move of yours often ties two moves of hers, and
// after one of them large terms may cancel, so that the last digit of your move decides
// the cost. A neighbouring float then breaks the tie, in favour of a line that can be written.

// mostNudges limits the continuous values of a block that are tried one float up and down.
const mostNudges = 8

// blur returns how far the cost of a whole play may be off once it is written in floats.
func blur(g *bilinear.Game, line []fraction.Q) (size float64) {
	for _, t := range g.Cost.Terms {
		if t.Holds(g.IsReal) {
			size += math.Abs(bilinear.Form{Terms: []bilinear.Term{t}}.At(line).Float())
		}
	}
	return size * 0x1p-52
}

func rounded(line []fraction.Q) []fraction.Q {
	written := make([]fraction.Q, len(line))
	for v, x := range line {
		written[v] = fraction.Of(x.Float())
	}
	return written
}

// steadied returns a principal variation that keeps its cost in floats if it finds one, and else the given one.
func (s *solver) steadied(past, line []fraction.Q, cost fraction.Q) ([]fraction.Q, error) {
	g, quiet, gap := s.game, s.on(s.game), s.gap(past, cost)
	quiet.careful = true
	near := func(x fraction.Q) bool { return x.Minus(cost).Size().Compare(gap) <= 0 }
	if blur(g, line) <= gap.Float() || near(g.Cost.At(rounded(line))) {
		return line, nil
	}
	for b := g.Next(past); b < g.HerLast; b++ {
		for _, move := range s.neighbours(line, g.Blocks[b]) {
			v, err := quiet.solve(move)
			if err != nil {
				return nil, err
			}
			if !v.isFinite() || !near(v.cost) {
				continue
			}
			if other, err := v.variation(); err != nil || near(g.Cost.At(rounded(other))) {
				return other, err
			}
		}
	}
	return line, nil
}

// neighbours returns the start of a line up to a block of yours, with that move in floats next to it.
func (s *solver) neighbours(line []fraction.Q, block bilinear.Block) (moves [][]fraction.Q) {
	nearest := extended(line[:block.First], rounded(line[block.First:block.End]))
	for v := block.First; v < block.End && len(moves) < 2*mostNudges; v++ {
		if !s.game.IsYourReal(v) || nearest[v].Compare(line[v]) == 0 {
			continue
		}
		for _, towards := range [...]float64{math.Inf(-1), math.Inf(1)} {
			move := slices.Clone(nearest)
			move[v] = s.game.Variables[v].Box.Clamp(fraction.Of(math.Nextafter(line[v].Float(), towards)))
			moves = append(moves, move)
		}
	}
	return moves
}
