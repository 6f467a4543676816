package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/store"
)

var checkedCorpus = flag.String("corpus", sampleCorpus, "plain text for the tests of runners and of killed builds")

// buildArguments leave so little memory that even a small corpus makes several tasks.
func buildArguments(input, out string, more ...string) []string {
	return append([]string{
		"build", "--input", input, "--output", out, "--schemes", "UT,D3", "--held-out-share", "0.002", "--memory",
		"32MiB",
	}, more...)
}

// storedFiles returns the size and checksum of what lies in the current build,
// whatever its manifest says.
func storedFiles(t *testing.T, out string) map[string]store.Digest {
	t.Helper()
	build, err := builds.Open(t.Context(), out)
	if err != nil {
		t.Fatal(err)
	}
	files, err := store.List(t.Context(), build.Dir)
	if err != nil || len(files) != len(build.Files)+1 {
		t.Fatalf("%s holds %d files for the %d of its manifest: %v", build.Dir, len(files), len(build.Files), err)
	}
	digests := map[string]store.Digest{}
	for _, file := range files {
		name := filepath.ToSlash(strings.TrimPrefix(file.Path, build.Dir))
		digests[name], err = store.Checksum(t.Context(), file.Path)
		if err != nil {
			t.Fatal(err)
		}
	}
	return digests
}

// flinkArguments skip a test that does not run under scripts/flink/cluster.sh.
func flinkArguments(t *testing.T, workerVariables map[string]string) []string {
	t.Helper()
	endpoint := os.Getenv("FLINK_ENDPOINT")
	if endpoint == "" {
		t.Skip("needs a cluster: run the test under scripts/flink/cluster.sh")
	}
	config, _ := json.Marshal(map[string]any{"env": workerVariables})
	return []string{
		"--runner", "flink", "--endpoint", endpoint, "--parallelism", "2", "--shared-disk", "--environment_config",
		string(config),
	}
}

func TestEveryRunnerAndStoreGivesTheSameBytes(t *testing.T) {
	reference := t.TempDir()
	invoke(t, "", buildArguments(*checkedCorpus, reference)...).ok()
	check := func(t *testing.T, input, out string, more ...string) {
		t.Helper()
		invoke(t, "", buildArguments(input, out, more...)...).ok()
		want, got := storedFiles(t, reference), storedFiles(t, out)
		if input != *checkedCorpus {
			for _, namesTheInput := range []string{"/manifest.json", "/report.html"} {
				delete(want, namesTheInput)
				delete(got, namesTheInput)
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("the files differ from those of the direct runner on disk:\n%s", diff)
		}
	}
	t.Run("prism", func(t *testing.T) { check(t, *checkedCorpus, t.TempDir(), "--runner", "prism") })
	t.Run("many slots", func(t *testing.T) { check(t, *checkedCorpus, t.TempDir(), "--slots", "300") })
	t.Run("bucket", func(t *testing.T) { check(t, uploadCorpus(t), gcsemulator.Bucket+"/out") })
	t.Run("flink and bucket", func(t *testing.T) {
		input := uploadCorpus(t)
		emulator := map[string]string{
			"STORAGE_EMULATOR_HOST": os.Getenv("STORAGE_EMULATOR_HOST"),
			"GCE_METADATA_HOST":     os.Getenv("GCE_METADATA_HOST"),
		}
		check(t, input, gcsemulator.Bucket+"/out", flinkArguments(t, emulator)...)
	})
	t.Run("flink losing a task manager", func(t *testing.T) {
		out, arguments, killed := t.TempDir(), flinkArguments(t, map[string]string{}), make(chan error, 1)
		go func() { killed <- killTaskManagerOnceThereIs(t, filepath.Join(out, "builds", "*", "UT", "*.arpa")) }()
		check(t, *checkedCorpus, out, arguments...)
		if err := <-killed; err != nil {
			t.Error(err)
		}
	})
}

func TestEveryRunnerTrainsTheSameTranslationModel(t *testing.T) {
	want := storedFiles(t, trainOnSample(t, "train.en", "train.ar"))
	check := func(t *testing.T, flags ...string) {
		t.Helper()
		if diff := cmp.Diff(want, storedFiles(t, trainOnSample(t, "train.en", "train.ar", flags...))); diff != "" {
			t.Errorf("the files differ from those of the direct runner:\n%s", diff)
		}
	}
	t.Run("prism", func(t *testing.T) { check(t, "--runner", "prism") })
	t.Run("flink", func(t *testing.T) { check(t, flinkArguments(t, map[string]string{})...) })
}

func uploadCorpus(t *testing.T) (path string) {
	t.Helper()
	gcsemulator.Start(t)
	path = gcsemulator.Bucket + "/نصوص/" + filepath.Base(*checkedCorpus)
	text, err := os.ReadFile(*checkedCorpus)
	if err == nil {
		_, err = store.WriteFile(t.Context(), path, text)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func killTaskManagerOnceThereIs(t *testing.T, pattern string) error {
	first, _, _ := strings.Cut(os.Getenv("FLINK_TASK_MANAGERS"), " ")
	pid, err := strconv.Atoi(first)
	if err != nil {
		return fmt.Errorf("FLINK_TASK_MANAGERS: %w", err)
	}
	for t.Context().Err() == nil {
		if found, _ := filepath.Glob(pattern); len(found) > 0 {
			process, err := os.FindProcess(pid)
			if err != nil {
				return err
			}
			return process.Kill()
		}
		time.Sleep(50 * time.Millisecond)
	}
	return t.Context().Err()
}

func TestTheDataflowConfigGivesAJob(t *testing.T) {
	input := uploadCorpus(t)
	dryRun := invoke(t, "", "build", "../../configs/dataflow.yaml", "--input", input,
		"--output", gcsemulator.Bucket+"/out", "--staging_location", gcsemulator.Bucket+"/staging",
		"--worker_binary", gcsemulator.Worker(t), "--job_name", "nightly", "--dry_run").ok()
	var job struct{ Name, ProjectID string }
	err := json.Unmarshal([]byte(dryRun.stdout), &job)
	if err != nil || job.Name != "nightly" || job.ProjectID != "my-project" {
		t.Errorf("printed %s: %v", dryRun.stdout, err)
	}
	invoke(t, "", "verify", gcsemulator.Bucket+"/out").fails(exitInvalid, "no finished build")
}
