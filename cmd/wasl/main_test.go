package main

import (
	"encoding/json"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/store"
	"github.com/wasl-nlp/wasl/pipelines/runner"
)

const (
	asProgramVariable = "WASL_TEST_AS_PROGRAM"
	sampleCorpus      = "../../samples/corpus.txt"
)

// TestMain lets the test binary stand in for wasl, as a command and as a worker.
func TestMain(m *testing.M) {
	runner.ServeIfWorker()
	if os.Getenv(asProgramVariable) != "" {
		main()
	}
	os.Exit(m.Run())
}

// program is wasl in a process of its own.
func program(t *testing.T, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), os.Args[0], args...)
	cmd.Env = append(os.Environ(), asProgramVariable+"=1")
	return cmd
}

func buildSample(t *testing.T, out string, more ...string) invocation {
	return invoke(t, "",
		append([]string{"build", "--input", sampleCorpus, "--order", "2", "--output", out}, more...)...)
}

func TestExitCodesTellASchedulerWhatToDo(t *testing.T) {
	gcsemulator.Start(t)
	out := t.TempDir()
	buildSample(t, out, "--colour").fails(exitInvalid, "wasl build --help")
	buildSample(t, out, "--runner", "flink", "--endpoint", "127.0.0.1:1").fails(exitInvalid, "--shared-disk")
	buildSample(t, "gs://absent/out").fails(exitUnavailable, "the bucket does not exist")
	invoke(t, "", "verify", "gs://absent/out").fails(exitUnavailable, "the bucket does not exist")
	invoke(t, "", "verify", out).fails(exitInvalid, "holds no finished build")

	_, held, err := builds.Lock(t.Context(), out, 1)
	if err != nil {
		t.Fatal(err)
	}
	buildSample(t, out).fails(exitBusy, "another run holds")
	held.Unlock()

	buildSample(t, out).ok()
	invoke(t, "", "verify", out).ok()
	model := filepath.Join(out, "current", "TB", "2gram.arpa")
	if err := os.Truncate(model, 10); err != nil {
		t.Fatal(err)
	}
	damaged := invoke(t, "", "verify", out)
	damaged.fails(exitDamaged, "run the build again")
	if !strings.Contains(damaged.stdout, "2gram.arpa: holds 10 bytes") {
		t.Errorf("verify printed %q", damaged.stdout)
	}
	buildSample(t, out).ok()
	invoke(t, "", "verify", out).ok()
}

func TestAMisspeltSubcommandIsRefused(t *testing.T) {
	invoke(t, "", "lm", "scroe").fails(exitInvalid, `unknown command "scroe"`)
	if help := invoke(t, "", "lm").ok().stdout; !strings.Contains(help, "interpolate") {
		t.Errorf("wasl lm printed %q", help)
	}
}

func TestJSONLogsAreARecordALine(t *testing.T) {
	logs := buildSample(t, t.TempDir(), "--log-format", "json", "--schemes", "UT,TB", "--order", "7").ok().stderr +
		invoke(t, "", "--log-format", "json", "verify", t.TempDir()).stderr
	var warnings, counted, exit int
	for line := range strings.Lines(logs) {
		var record struct {
			Level    string
			Counters map[string]int
			Exit     int
		}
		if err := json.Unmarshal([]byte(line), &record); err != nil {
			t.Fatalf("%v: %s", err, line)
		}
		if record.Level == "WARN" {
			warnings++
		}
		counted, exit = counted+record.Counters["counts computed"], record.Exit
	}
	if warnings == 0 || counted != 2 || exit != exitInvalid {
		t.Errorf("want a warning about discounts, two counts and the exit code in:\n%s", logs)
	}
}

func TestBeamIsQuietUnlessAsked(t *testing.T) {
	usual, verbose := buildSample(t, t.TempDir()).ok().stderr, buildSample(t, t.TempDir(), "--verbose").ok().stderr
	if strings.Contains(usual, "direct runner") || !strings.Contains(verbose, "direct runner") {
		t.Errorf("logged %q, and %d bytes with --verbose", usual, len(verbose))
	}
}

func TestCredentialsAreSentButNeverShown(t *testing.T) {
	emulator := gcsemulator.Start(t)
	emulator.DemandCredentials(t)
	emulator.Intercept(func(w http.ResponseWriter, r *http.Request, service http.Handler) {
		if r.Header.Get("Authorization") == "" {
			t.Errorf("%s came without credentials", r.URL)
		}
		service.ServeHTTP(w, r)
	})
	built := buildSample(t, gcsemulator.Bucket+"/out", "--verbose").ok()
	manifest, err := store.ReadFile(t.Context(), gcsemulator.Bucket+"/out/manifest.json")
	for _, secret := range []string{gcsemulator.Secret, "PRIVATE KEY", "Bearer", "key.json"} {
		if err != nil || strings.Contains(built.stdout+built.stderr+string(manifest), secret) {
			t.Errorf("%q is shown, or %v", secret, err)
		}
	}
}
