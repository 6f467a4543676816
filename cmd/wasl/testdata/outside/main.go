// Command outside is a user's own pipeline, which a test builds as a module of its own.
//
//	outside RUNNER INPUT MODEL SCRATCH [FLAG=VALUE ...]
package main

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl"
	"github.com/wasl-nlp/wasl/pipelines/runner"
	"github.com/wasl-nlp/wasl/transforms"
)

func main() {
	runner.ServeIfWorker()
	options := runner.Options{Name: os.Args[1], Flags: map[string]string{}}
	input, path, dir := os.Args[2], os.Args[3], os.Args[4]
	for _, flag := range os.Args[5:] {
		name, value, _ := strings.Cut(flag, "=")
		options.Flags[name] = value
	}

	p, s := beam.NewPipelineWithRoot()
	lines := transforms.Read(s, transforms.ReadOptions{Inputs: []string{input}, Scratch: dir})
	tokens := transforms.Segment(s, wasl.SegmenterOptions{Scheme: "TB"}, lines)
	transforms.EstimateModel(s, transforms.ModelOptions{Order: 3, ARPA: path, Scratch: dir}, tokens)
	if _, err := runner.Run(context.Background(), options, p); err != nil {
		log.Fatal(err)
	}
}
