package continuous

import (
	"errors"
	"math"

	"github.com/qipsolve/qipsolve/internal/number/fraction"
	"github.com/qipsolve/qipsolve/internal/rules/shape"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/listing"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/master"
	"github.com/qipsolve/qipsolve/solver/internal/continuous/polytope"
	"github.com/qipsolve/qipsolve/solver/internal/play"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// A set such as a weighted budget has no small lattice, but the vertices of each basis do.
// If the move is her last, its value is that of the best basis, and the engine bounds many vertices at once.

const (
	// mostBases limits the listings among which her vertices are shared out.
	mostBases = 1024
	// searchWorth is about the number of vertices that can be answered for the price of one search.
	searchWorth = 64
)

// errManyMoves means that she has more moves than were to be tried.
var errManyMoves = errors.New("more moves than were to be tried")

// bases returns the lattices among which her vertices are shared out, or nil if that is not the way to her move.
func (s *solver) bases(past []fraction.Q) [][]polytope.Axis {
	g, block := s.game, s.game.Next(past)
	if !s.mayList() || g.MayStrand || !s.meter.Uses(technique.VertexLattice) || block < g.HerLast || g.Ending != shape.Convex {
		return nil
	}
	reals, rows := g.Reals(g.Blocks[block])
	return g.Polytope(reals, rows, past).Bases(mostBases)
}

// attackBases is attack for a last move that has bases. It tries some vertices first,
// since there may be no more, and a poor plan often reaches the ceiling at one of them.
func (s *solver) attackBases(past []fraction.Q, bases [][]polytope.Axis, ceiling value) (verdict, error) {
	v, err := s.tryVertices(past, ceiling, true, int64(s.meter.Threshold(searchWorth*len(bases), 1)))
	if !errors.Is(err, errManyMoves) {
		return v, err
	}
	v, done, err := s.listBases(past, bases, ceiling)
	switch {
	case err != nil:
		return v, err
	case !done:
		return s.tryVertices(past, ceiling, true, math.MaxInt64)
	case v.outcome == play.Won:
		return v, nil
	}
	v.proof = &master.Turn{}
	return v, s.addBranch(v.proof, v.line[:s.game.Blocks[s.game.HerLast].End], nil)
}

// listBases has the engine search her moves on one lattice after the other, and reports whether it could.
func (s *solver) listBases(past []fraction.Q, bases [][]polytope.Axis, ceiling value) (best verdict, done bool, err error) {
	start := s.meter.LPSolves
	for _, axes := range bases {
		l := listing.On(s.game, s.meter, past, axes)
		if l == nil {
			return best, false, nil
		}
		if empty, err := l.IsEmpty(s.meter); err != nil {
			return best, false, err
		} else if empty {
			continue
		}
		v, solved, err := s.search(l, past, false)
		if !solved {
			return best, false, err
		}
		if !done || best.below(v.value) {
			best, done = v, true
			s.noteAttack(past, v.line, v.value)
		}
		if !best.below(ceiling) {
			break
		}
		if err := s.linger(s.meter.LPSolves - start); err != nil {
			return best, false, err
		}
	}
	return best, done, nil
}
