package runner

import (
	"errors"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"google.golang.org/grpc"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
)

// with returns the options with more flags, given as names and values in turn.
func (o Options) with(pairs ...string) Options {
	flags := map[string]string{}
	maps.Copy(flags, o.Flags)
	for i := 0; i < len(pairs); i += 2 {
		flags[pairs[i]] = pairs[i+1]
	}
	o.Flags = flags
	return o
}

func listen(t *testing.T) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	return listener
}

func TestCheckRefuses(t *testing.T) {
	gcsemulator.Start(t)
	website := httptest.NewServer(http.NotFoundHandler())
	defer website.Close()
	otherService := listen(t)
	go grpc.NewServer().Serve(otherService) //nolint:errcheck // it ends with its listener
	flink, dataflow := Options{Name: Flink}.with("endpoint", website.Listener.Addr().String()), dataflowOptions(t)

	for _, c := range []struct {
		options Options
		path    string
		kind    fault.Kind
		want    string
	}{
		{Options{Name: "spark"}, "", fault.Invalid, "choose direct, prism"},
		{Options{}.with("endpoint", "x:1"), "", fault.Invalid, "add --runner flink"},
		{dataflow.with("async", "true"), "", fault.Invalid, "not one of Beam's flags that Wasl passes on"},
		{flink.with("parallelism", "many"), "", fault.Invalid, `--parallelism cannot be "many"`},
		{flink.with("environment_type", "cloud"), "", fault.Invalid, "choose process"},
		{flink.with("environment_config", "{"), "", fault.Invalid, "must be JSON"},
		{Options{Name: Flink}, "", fault.Invalid, "needs --endpoint"},
		{flink, "out/scratch", fault.Invalid, "--shared-disk"},
		{
			flink.with("environment_type", "docker", "worker_binary", gcsemulator.Worker(t)), "out", fault.Invalid,
			"start in another folder",
		},
		{flink, "", fault.Unavailable, "no Beam job server answers"},
		{flink.with("endpoint", otherService.Addr().String()), "", fault.Unavailable, "no Beam job server answers"},
		{Options{}, "gs://absent/*.txt", fault.Unavailable, "bucket does not exist"},
		{dataflow, "out/scratch", fault.Invalid, "use a gs:// path"},
		{dataflow.with("temp_location", "/tmp"), "", fault.Invalid, "--temp_location"},
		{dataflow.with("region", ""), "", fault.Invalid, "--region is missing"},
		{dataflow.with("staging_location", "gs://absent/staging"), "", fault.Unavailable, "bucket does not exist"},
		{dataflow.with("worker_binary", "check_test.go"), "", fault.Invalid, "need a Linux program"},
		{dataflow.with("machine_type", "t2a-standard-4"), "", fault.Invalid, "the workers have EM_AARCH64"},
	} {
		err := Check(t.Context(), c.options, c.path)
		if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v; want an error of the kind %s that says %q", err, c.kind, c.want)
		}
	}
}
