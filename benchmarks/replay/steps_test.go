package main

import (
	"testing"
	"time"
)

func TestEveryStepEndsAtABarrier(t *testing.T) {
	steps := stepsOf([]event{
		{Name: "count", Cat: "TB", Ph: "X", Ts: 0, Dur: 5},
		{Name: "count", Cat: "TB", Ph: "X", Ts: 1, Dur: 2},
		{Name: "count", Cat: "TB", Ph: "X", Ts: 2, Dur: 4},
		{Name: "count", Cat: "D3", Ph: "X", Ts: 3, Dur: 10},
		{Name: "process_name", Ph: "M", Dur: 100},
	})
	for cores, want := range map[int]time.Duration{1: 21, 2: 16, 3: 15, 99: 15} {
		if got := replay(steps, cores); got != want*time.Microsecond {
			t.Errorf("on %d cores: got %v, want %d µs", cores, got, want)
		}
	}
}
