package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
)

// A step is the tasks between two barriers, in the order in which they started.
type step struct {
	name     string
	tasks    []time.Duration
	requests int64
}

type event struct {
	Name, Cat, Ph string
	Ts, Dur       int64 // microseconds
	Args          struct{ Requests int64 }
}

func readSteps(path string) ([]step, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var trace struct{ TraceEvents []event }
	if err := json.Unmarshal(data, &trace); err != nil {
		return nil, fmt.Errorf("%s is no trace from --trace: %w", path, err)
	}
	steps := stepsOf(trace.TraceEvents)
	if len(steps) == 0 {
		return nil, fmt.Errorf("%s has no tasks: trace a build into a new output folder", path)
	}
	return steps, nil
}

func stepsOf(events []event) (steps []step) {
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.Ts, b.Ts) })
	places := map[string]int{}
	for _, e := range events {
		if e.Ph != "X" {
			continue
		}
		name := strings.TrimSpace(e.Name + " " + e.Cat)
		if _, seen := places[name]; !seen {
			places[name], steps = len(steps), append(steps, step{name: name})
		}
		s := &steps[places[name]]
		s.tasks = append(s.tasks, time.Duration(e.Dur)*time.Microsecond)
		s.requests += e.Args.Requests
	}
	return steps
}

// on returns how long the step takes if each task in turn goes to the first core that is free.
func (s step) on(cores int) time.Duration {
	busy := make([]time.Duration, cores)
	for _, task := range s.tasks {
		busy[slices.Index(busy, slices.Min(busy))] += task
	}
	return slices.Max(busy)
}

func replay(steps []step, cores int) (total time.Duration) {
	for _, s := range steps {
		total += s.on(cores)
	}
	return total
}
