package main

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/store"
)

// listImaginaryFiles answers a listing of nist09 with so many pairs of files, which are not there to be read.
func listImaginaryFiles(pairs int) gcsemulator.Interceptor {
	return func(w http.ResponseWriter, r *http.Request, service http.Handler) {
		if r.URL.Query().Get("prefix") != "nist09/" {
			service.ServeHTTP(w, r)
			return
		}
		pairs := pairs
		if r.URL.Query().Get("maxResults") == "1" { // the check that the bucket is there, which has little time
			pairs = 1
		}
		var items []map[string]string
		for i := range 2 * pairs {
			name := fmt.Sprintf("nist09/document-%06d.%s", i/2, []string{"ar", "en"}[i%2])
			items = append(items, map[string]string{"name": name, "size": "16000", "generation": "1"})
		}
		_ = json.NewEncoder(w).Encode(map[string]any{"items": items})
	}
}

func TestTheSubmittedGraphDoesNotGrowWithTheInput(t *testing.T) {
	config, err := os.ReadFile("../../configs/nist-large.yaml")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "corpus.yaml")
	config = []byte(strings.ReplaceAll(string(config), "nist09/", gcsemulator.Bucket+"/nist09/"))
	if err := os.WriteFile(path, config, 0o600); err != nil {
		t.Fatal(err)
	}
	// A dry run prints the job without its graph, so the graph is staged for a service that refuses the job.
	dataflow := httptest.NewServer(http.NotFoundHandler())
	defer dataflow.Close()
	graphBytes := func(files int) int64 {
		gcsemulator.Start(t).Intercept(listImaginaryFiles(files / 2))
		refused := invoke(t, "", "build", path, "--output", gcsemulator.Bucket+"/out",
			"--runner", "dataflow", "--project", "demo", "--region", "me-central1", "--dataflow_endpoint", dataflow.URL,
			"--staging_location", gcsemulator.Bucket+"/staging", "--worker_binary", gcsemulator.Worker(t))
		staged, err := store.Glob(t.Context(), gcsemulator.Bucket+"/staging/*/model")
		if err != nil || len(staged) != 1 {
			t.Fatalf("staged %v, %v: %s", staged, err, refused.stderr)
		}
		t.Logf("%d files: a graph of %d bytes", files, staged[0].Size)
		return staged[0].Size
	}
	few, many := graphBytes(1000), graphBytes(100_000)
	if many > 5e6 || many > few+few/10 {
		t.Errorf("the graph has %d bytes for 1,000 files and %d for 100,000", few, many)
	}
}
