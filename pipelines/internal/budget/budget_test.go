package budget

import (
	"testing"

	"github.com/wasl-nlp/wasl/pipelines/runner"
)

func TestAClustersMemoryGoesToItsTasks(t *testing.T) {
	flink := runner.Options{Name: "flink", Flags: map[string]string{"parallelism": "50"}}
	dataflow := runner.Options{
		Name: "dataflow", Flags: map[string]string{"num_workers": "50", "worker_machine_type": "n2-standard-16"},
	}
	for _, test := range []struct {
		options runner.Options
		slots   int
	}{{flink, 800}, {dataflow, 0}} {
		b, err := New(64<<30, test.slots, test.options)
		if err != nil || b.Slots != 800 || b.Workers != 16 || b.TaskBytes != 4<<30 || b.Job("").Groups < 400 {
			t.Errorf("%s: got %+v, %v", test.options.Name, b, err)
		}
	}
}
