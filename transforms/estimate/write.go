package estimate

import (
	"context"
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/internal/lm/kneserney"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/internal/exchange"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// writtenShare is what one partition added to the outputs.
type writtenShare struct {
	Partition int
	Route     exchange.Route
	// Outputs are in the order of [Params.outputs].
	Outputs []written
}

// written is what a sink wrote: a part of its file for each order, or whole files.
type written struct {
	Parts []store.Part
	Files map[string]store.Digest
}

// A sink writes one partition's share of an output.
type sink interface {
	add(*kneserney.Entry) error
	nextSection() error
	finish() (written, error)
	discard()
}

// An output is one form of the model.
type output struct {
	open func(context.Context, share) (sink, error)
	// file is where the parts are joined, unless its path is empty.
	file store.Assembly
}

func (p Params) outputs(job stage.Job) (outputs []output) {
	if p.ARPA != "" {
		outputs = append(outputs, p.arpaOutput(job))
	}
	if p.binaryPath(job) != "" {
		outputs = append(outputs, p.binaryOutput(job))
	}
	if p.Table != "" {
		outputs = append(outputs, p.tableOutput())
	}
	return outputs
}

var writeParts = stage.Gather("write model", writeShare)

func writeShare(
	ctx context.Context, job stage.Job, p Params, mail []exchange.Delivery[placement],
) ([]writtenShare, error) {
	done := writtenShare{Partition: mail[0].Item.To, Route: mail[0].Item.Route}
	return stage.Once(ctx, job, fmt.Sprint("write-", done.Partition), func(string) ([]writtenShare, error) {
		s, err := mail[0].Side[0].share(ctx, done.Partition)
		if err != nil {
			return nil, err
		}
		if err := store.Remove(ctx, treePath(job, done.Partition)); err != nil {
			return nil, err
		}
		var sinks []sink
		for _, output := range p.outputs(job) {
			sink, err := output.open(ctx, s)
			if err != nil {
				return nil, err
			}
			defer sink.discard()
			sinks = append(sinks, sink)
		}
		err = exchange.Receive(ctx, mail, func(messages [][]byte) error { return s.walk(messages, sinks) })
		if err != nil {
			return nil, err
		}
		done.Outputs, err = finishAll(sinks)
		return []writtenShare{done}, err
	})
}

func (s share) walk(messages [][]byte, sinks []sink) error {
	section := s.Model.Plan.Starts[s.partition]
	goTo := func(wanted int) error {
		for ; section < wanted; section++ {
			for _, sink := range sinks {
				if err := sink.nextSection(); err != nil {
					return err
				}
			}
		}
		return nil
	}
	err := s.Model.Walk(s.partition, messages, func(e *kneserney.Entry) error {
		if e.Section > section {
			if err := goTo(e.Section); err != nil {
				return err
			}
		}
		for _, sink := range sinks {
			if err := sink.add(e); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return goTo(s.Model.Plan.Starts[s.partition+1] - 1) // pruning can leave the last sections empty
}

// finishAll finishes the sinks side by side, since each may wait for a store.
func finishAll(sinks []sink) ([]written, error) {
	var finishing errgroup.Group
	outputs := make([]written, len(sinks))
	for i, sink := range sinks {
		finishing.Go(func() (err error) {
			outputs[i], err = sink.finish()
			return err
		})
	}
	return outputs, finishing.Wait()
}
