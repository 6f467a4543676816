package stage

import (
	"context"
	"sync/atomic"
)

// Progress says how far some of a step's tasks have come. If Done is 0, it announces Total more of them.
type Progress struct {
	Step, Label string
	Done, Total int
}

var observer atomic.Pointer[func(Progress)]

// Observe has observe told of the progress of all steps that run in this
// process, from any goroutine.
func Observe(observe func(Progress)) { observer.Store(&observe) }

func announce(progress Progress) {
	if observe := observer.Load(); observe != nil {
		(*observe)(progress)
	}
}

// Namespace is how the namespaces of all steps' Beam counters begin.
const Namespace = "wasl:"

// Count adds to the step's Beam counter of that name. It
// takes the context that a step was given, and is safe for concurrent use,
// which Beam's own counters are not.
func Count(ctx context.Context, name string, n int64) {
	if b, ok := bundleOf(ctx); ok {
		b.count(name, n)
	}
}
