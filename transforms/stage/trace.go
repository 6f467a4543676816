package stage

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/wasl-nlp/wasl/io/store"
)

// event is one task, as a complete event of Chrome's trace format. Times are in microseconds.
type event struct {
	Step     string    `json:"name"`
	Label    string    `json:"cat"`
	Phase    string    `json:"ph"`
	Start    int64     `json:"ts"`
	Duration int64     `json:"dur"`
	Process  int       `json:"pid"`
	Lane     int       `json:"tid"`
	Args     eventArgs `json:"args"`
}

type eventArgs struct {
	Worker       string `json:"worker"`
	Requests     int64  `json:"requests"`
	BytesRead    int64  `json:"bytes_read"`
	BytesWritten int64  `json:"bytes_written"`
	Failed       bool   `json:"failed,omitempty"`
}

var workerName = sync.OnceValue(func() string {
	host, _ := os.Hostname() // the process id alone will do
	return fmt.Sprint(host, ":", os.Getpid())
})

// measure does a task and describes it.
func measure(ctx context.Context, step, label string, lane int, task func(context.Context) error) (event, error) {
	ctx, meter := store.Metered(ctx)
	start := time.Now()
	err := task(ctx)
	usage := meter.Usage()
	return event{
		Step:     step,
		Label:    label,
		Phase:    "X",
		Start:    start.UnixMicro(),
		Duration: max(time.Since(start).Microseconds(), 1),
		Lane:     lane + 1,
		Args:     eventArgs{workerName(), usage.Requests, usage.BytesRead, usage.BytesWritten, err != nil},
	}, err
}

func saveEvents(ctx context.Context, job Job, events []event) error {
	if job.Trace == "" || len(events) == 0 {
		return nil
	}
	_, err := Save(context.WithoutCancel(ctx), store.Join(job.Trace, rand.Text()), events)
	return err
}

// WriteTrace writes the tasks that workers recorded in a job's Trace folder to a file that Perfetto
// opens, and removes the folder. Call it when the pipeline has ended, in success or failure.
func WriteTrace(ctx context.Context, job Job, path string) error {
	events, err := loadEvents(ctx, job.Trace)
	if err != nil {
		return err
	}
	slices.SortFunc(events, func(a, b event) int { return cmp.Compare(a.Start, b.Start) })
	processes := map[string]int{}
	for i := range slices.Backward(events) {
		events[i].Start -= events[0].Start
	}
	for i, e := range events {
		if processes[e.Args.Worker] == 0 {
			processes[e.Args.Worker] = len(processes) + 1
		}
		events[i].Process = processes[e.Args.Worker]
	}
	_, err = store.Write(ctx, path, func(w io.Writer) error {
		return json.NewEncoder(w).Encode(map[string]any{"traceEvents": events, "displayTimeUnit": "ms"})
	})
	if err != nil {
		return err
	}
	return store.RemoveAll(ctx, job.Trace)
}

func loadEvents(ctx context.Context, dir string) ([]event, error) {
	files, err := store.List(ctx, dir)
	if err != nil {
		return nil, err
	}
	files = slices.DeleteFunc(files, func(file store.Info) bool { return store.IsDraft(file.Path) })
	const atOnce = 16
	var loading errgroup.Group
	loading.SetLimit(atOnce)
	groups := make([][]event, len(files))
	for i, file := range files {
		loading.Go(func() (err error) {
			groups[i], err = Stored[[]event]{Path: file.Path}.Load(ctx)
			return err
		})
	}
	err = loading.Wait()
	return append([]event{}, slices.Concat(groups...)...), err
}
