// Package meter holds what all parts of one search thread share: which
// techniques are on, what has been done so far, and whether to stop.
package meter

import (
	"errors"
	"sync/atomic"
	"time"

	"github.com/qipsolve/qipsolve/lpiface"
	"github.com/qipsolve/qipsolve/solver/internal/technique"
)

// Work measures effort in steps of about one memory access. Heuristic budgets
// count work and never time, so that one seed gives one search.
type Work int64

// Counts is the work done so far.
type Counts struct {
	Nodes, Propagations, Learnt int64
	LPSolves, LPFallbacks       int64
	LPTime                      time.Duration
	Fired                       [technique.Count]int64
	LargestRecourse             float64 // the size of the largest gain of reals so far
}

// Add adds other to c.
func (c *Counts) Add(other *Counts) {
	c.Nodes += other.Nodes
	c.Propagations += other.Propagations
	c.Learnt += other.Learnt
	c.LPSolves += other.LPSolves
	c.LPFallbacks += other.LPFallbacks
	c.LPTime += other.LPTime
	c.LargestRecourse = max(c.LargestRecourse, other.LargestRecourse)
	for id, n := range other.Fired {
		c.Fired[id] += n
	}
}

// ErrHalted ends a step that has seen the halt raised.
var ErrHalted = errors.New("halted")

// Halt tells all threads of a solve to stop.
type Halt struct {
	raised atomic.Bool
	done   chan struct{}
}

// NewHalt returns a Halt that is not raised.
func NewHalt() *Halt { return &Halt{done: make(chan struct{})} }

// Raise stops the solve. Any goroutine may call it, more than once.
func (h *Halt) Raise() {
	if h.raised.CompareAndSwap(false, true) {
		close(h.done)
	}
}

// Raised reports whether the solve is to stop.
func (h *Halt) Raised() bool { return h.raised.Load() }

// Err returns ErrHalted once the halt is raised.
func (h *Halt) Err() error {
	if h.Raised() {
		return ErrHalted
	}
	return nil
}

// Done is closed once the halt is raised.
func (h *Halt) Done() <-chan struct{} { return h.done }

// Settings are the same for all threads of a solve, but for the seed.
type Settings struct {
	On       technique.Set
	Backend  lpiface.Backend
	Fallback lpiface.Backend // takes over an LP that must be solved and that Backend failed
	Seed     uint64
	Memory   int64 // bytes that this thread may hold
	Halt     *Halt
	// Stress is for tests. It makes tiny games restart, cut, forget and split as large ones do.
	Stress bool
}

// Threshold returns a count of events after which to act: the usual one, or that under Stress.
func (s *Settings) Threshold(usual, stressed int) int {
	if s.Stress {
		return stressed
	}
	return usual
}

// Meter belongs to one thread.
type Meter struct {
	Settings
	Counts
	Work Work
	Idle *atomic.Int32 // counts the threads of the solve that have nothing to do; nil on one thread
}

// Uses reports whether a technique is on.
func (m *Meter) Uses(id technique.ID) bool { return m.On.Has(id) }

// Fire counts one effect of a technique.
func (m *Meter) Fire(id technique.ID) { m.Fired[id]++ }
