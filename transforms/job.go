package transforms

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"reflect"
	"runtime"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// newJob returns a job with a new folder: below scratch, or else beside the first of the outputs that is given.
func newJob(scratch string, slots int, outputs ...string) (stage.Job, error) {
	if slots < 0 {
		return stage.Job{}, fmt.Errorf("%d slots are not possible: give the number of cores of all workers together",
			slots)
	}
	name := "wasl-" + rand.Text()[:8]
	// A group of tasks runs on one worker, side by side.
	const tasksPerGroup = 2
	job := stage.Job{Scratch: store.Join(cmp.Or(scratch, os.TempDir()), name), Slots: slots}
	if slots > runtime.GOMAXPROCS(0) {
		job.Groups = slots / tasksPerGroup
	}
	if first := cmp.Or(outputs...); scratch == "" && first != "" {
		job.Scratch = strings.TrimRight(first, "/") + "." + name
	}
	for _, output := range outputs {
		if output != "" && store.IsLocal(output) != store.IsLocal(job.Scratch) {
			return job, fmt.Errorf("%s and the scratch folder are in different stores: "+
				"put both on disk or both in Cloud Storage", output)
		}
	}
	return job, nil
}

// cleanUp removes a job's scratch folder when done is complete, and then yields the path of the job's output.
func cleanUp[T any](s beam.Scope, job stage.Job, output string, done stage.Items[T]) beam.PCollection {
	return removeScratch.Apply(s, job, struct{}{}, stage.After(s, stage.Create(s, output), done)).PCollection(s)
}

var removeScratch = stage.Map("remove scratch", func(
	ctx context.Context, job stage.Job, _ struct{}, output string,
) (string, error) {
	return output, store.RemoveAll(ctx, job.Scratch)
})

// refuse returns a PCollection<string> that fails the pipeline, since a transform has no other way to return an error.
func refuse(s beam.Scope, err error) beam.PCollection {
	return fail.Apply(s, stage.Job{}, struct{}{}, stage.Create(s, err.Error())).PCollection(s)
}

var fail = stage.Map("check options", func(_ context.Context, _ stage.Job, _ struct{}, message string) (string, error) {
	return "", fault.Invalid.Mark(errors.New(message))
})

// validateStrings refuses any PCollection but one of strings.
func validateStrings(col beam.PCollection) error {
	if !col.IsValid() || col.Type().Type() != reflect.TypeFor[string]() {
		return fmt.Errorf("the transform takes a PCollection<string>, not %v", col)
	}
	return nil
}
