// Package role is the border between a stage of the search and its techniques.
//
// A technique is a type with its own state, in a package under tactic. Its Enlist
// gets the Node, and puts the technique on the stage's Roster under its roles.
package role

import (
	"github.com/qipsolve/qipsolve/solver/internal/bound"
	"github.com/qipsolve/qipsolve/solver/internal/game"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// Verdict is the answer to "can the mover reach this need?". One player cannot
// have their way, and the cut says why: it bounds that player's value, from the
// block on, by the game's earlier variables. It is good until the stage runs again.
type Verdict struct {
	Loser game.Player
	Bound bound.Value // on the loser's value in this position
	Cut   game.Cut
}

// Author is a technique whose cuts the stage takes on trust. Under the build tag
// debug they are checked, and a wrong one is reported under this name.
type Author interface{ ID() technique.ID }

// A Recaller knows the verdicts of some positions without a visit.
type Recaller interface {
	Author
	// Recall returns the verdict of the position in the line, or nil.
	Recall(need bound.Value) *Verdict
	// Remember gets the verdict of the visit that has followed a nil.
	Remember(v *Verdict)
}

// A Specialist searches all moves of the position by a method of its own. The
// stage asks it as a visit begins and after each refuted move, unless a part of
// the move is given.
type Specialist interface {
	Author
	// Consult returns a move that should reach the need, or a cut over the inputs
	// by which none does, or neither. Both are in the game's literals. The stage
	// tries the move like any other, so only the cut must be right.
	Consult(need bound.Value, first bool) (move []game.Lit, proof *game.Cut)
	// Busy reports whether it does most of the work of this visit, which is then not split.
	Busy() bool
}

// A Proposer suggests decisions. The rows and all that was learnt still apply to
// them, so a proposal cannot make a result wrong.
type Proposer interface {
	// Propose returns local literals to decide in turn, as far as they are free, or
	// nil. It is asked at each node where no proposal is left to follow.
	Propose() []game.Lit
}

// A Bounder proves that no move below a node reaches the need.
type Bounder interface {
	Author
	// Bound reports false if it has raised a conflict, assigned a literal or made a
	// proposal ready. Otherwise it returns the literal that it would branch on, or NoLit.
	Bound() (branch game.Lit, open bool)
	// Steering says what the way in which it branches asks of the next conflict.
	Steering() Steering
}

// Steering is a set of wishes.
type Steering uint8

const (
	// KeepPath asks for a short jump.
	KeepPath Steering = 1 << iota
	// KeepOrder asks for no restart.
	KeepOrder
	// AimHigh asks the window to close in from above: each step down multiplies the work, even below the value.
	AimHigh
)

// A Copier learns from a winning move in which other positions it wins too.
type Copier interface {
	Author
	// Support adds to a sum, for each input, what the opponent can gain by a change
	// in it. The move is on the trail. It beats the need by surplus, and the cut of
	// the reply bounds the opponent after it.
	Support(sum *game.Sum, reply *game.Cut, surplus bound.Value)
}

// A Holder has stores that count against the memory limit, or backends to free.
type Holder interface {
	Bytes() int64
	Close()
}

// Event is something that happens to a stage, and that a technique may learn from.
type Event uint8

// The events, in the order of a visit.
const (
	Built       Event = iota // the node has a new solver
	Entered                  // the solver has begun afresh in the position of the line
	Visited                  // after the first Entered of a visit
	Conflicted               // the solver has learnt from a conflict and jumped back
	Backtracked              // after that, and after any restart
	Refuted                  // later stages have refuted the move in the line; the conflict is pending
	Won                      // the move on the trail has reached the need
	Left                     // the visit has ended
	events
)

// Roster lists the techniques of one stage by their roles.
type Roster struct {
	Recallers   []Recaller
	Specialists []Specialist
	Proposers   []Proposer
	Bounders    []Bounder // the last that names a literal is branched on
	Copier      Copier    // without one, a winning move counts in its own position only
	Leader      Leader
	Holders     []Holder
	learners    [events][]func()
}

// On has a function called at each event of a kind, after those that were enlisted before.
func (r *Roster) On(e Event, learn func()) { r.learners[e] = append(r.learners[e], learn) }

// Tell announces an event.
func (r *Roster) Tell(e Event) {
	for _, learn := range r.learners[e] {
		learn()
	}
}
