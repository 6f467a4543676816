package builds_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/builds"
	"github.com/wasl-nlp/wasl/io/store"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func onEachStore(t *testing.T, test func(t *testing.T, dir string)) {
	t.Helper()
	t.Run("disk", func(t *testing.T) { test(t, t.TempDir()) })
	t.Run("cloud", func(t *testing.T) {
		gcsemulator.Start(t)
		test(t, gcsemulator.Bucket+"/out")
	})
}

// locked holds an output, which keeps one old build, while use runs.
func locked(t *testing.T, dir string, use func(context.Context, *builds.Output)) {
	t.Helper()
	ctx, out, err := builds.Lock(t.Context(), dir, 1)
	if err != nil {
		t.Fatal(err)
	}
	defer out.Unlock()
	use(ctx, out)
}

// write begins a build whose one file holds its id.
func write(ctx context.Context, out *builds.Output, id string) builds.Manifest {
	file := builds.File{Path: "TB/text.txt", Kind: builds.Text, Scheme: "TB"}
	digest := must(store.WriteFile(ctx, store.Join(must(out.Begin(ctx, id)), file.Path), []byte(id)))
	return builds.Manifest{Files: []builds.File{file.With(digest)}}
}

func publish(t *testing.T, dir string, ids ...string) (last *builds.Build) {
	t.Helper()
	for _, id := range ids {
		locked(t, dir, func(ctx context.Context, out *builds.Output) {
			last = must(out.Publish(ctx, id, write(ctx, out, id)))
		})
	}
	return last
}

func textOf(t *testing.T, dir string) string {
	t.Helper()
	path, _ := must(builds.Open(t.Context(), dir)).Find(builds.Text, "TB")
	return string(must(store.ReadFile(t.Context(), path)))
}

func TestReadersSeeThePreviousBuildUntilTheNextIsPublished(t *testing.T) {
	onEachStore(t, func(t *testing.T, dir string) {
		publish(t, dir, "monday")
		locked(t, dir, func(ctx context.Context, out *builds.Output) {
			manifest := write(ctx, out, "tuesday")
			before := textOf(t, dir)
			must(out.Publish(ctx, "tuesday", manifest))
			after, old := textOf(t, dir), textOf(t, store.Join(dir, "builds", "monday"))
			if before != "monday" || after != "tuesday" || old != "monday" {
				t.Errorf("read %s before, %s after, and %s from the old build", before, after, old)
			}
		})
	})
}

func TestOnlyWaslsOwnOldFilesAreDeleted(t *testing.T) {
	onEachStore(t, func(t *testing.T, dir string) {
		publish(t, dir, "a", "b")
		for _, path := range []string{"builds/b/notes.txt", "builds/mine/notes.txt"} {
			must(store.WriteFile(t.Context(), store.Join(dir, path), nil))
		}
		locked(t, dir, func(ctx context.Context, out *builds.Output) { write(ctx, out, "abandoned") })
		publish(t, dir, "a", "c")
		var left []string
		for _, file := range must(store.List(t.Context(), store.Join(dir, "builds"))) {
			_, name, _ := strings.Cut(filepath.ToSlash(file.Path), "/builds/")
			left = append(left, name)
		}
		want := []string{
			"a/TB/text.txt", "a/manifest.json", "b/notes.txt", "c/TB/text.txt", "c/manifest.json", "history.json",
			"mine/notes.txt",
		}
		if !slices.Equal(left, want) {
			t.Errorf("left %q, want %q", left, want)
		}
	})
}

func TestUpToDateNeedsTheSameIDAndAllFiles(t *testing.T) {
	onEachStore(t, func(t *testing.T, dir string) {
		build := publish(t, dir, "a")
		locked(t, dir, func(ctx context.Context, out *builds.Output) {
			same, other := must(out.UpToDate(ctx, "a")), must(out.UpToDate(ctx, "b"))
			err := store.Remove(ctx, build.Path(build.Files[0]))
			if partial := must(out.UpToDate(ctx, "a")); err != nil || same == nil || other != nil || partial != nil {
				t.Errorf("got %v for the same id, %v for another, and %v without a file", same, other, partial)
			}
		})
	})
}

func TestVerifyFindsEachKindOfDamage(t *testing.T) {
	onEachStore(t, func(t *testing.T, dir string) {
		build := publish(t, dir, "abc")
		path := build.Path(build.Files[0])
		reasons := func() (all string) {
			for _, problem := range must(build.Verify(t.Context())) {
				all += problem.Reason
			}
			return all
		}
		for content, want := range map[string]string{
			"abc": "", "ab": "holds 2 bytes, not 3", "abd": "has the checksum",
		} {
			must(store.WriteFile(t.Context(), path, []byte(content)))
			if got := reasons(); !strings.HasPrefix(got, want) || (got == "") != (want == "") {
				t.Errorf("%s: got %q, want %q", content, got, want)
			}
		}
		if err := store.Remove(t.Context(), path); err != nil || reasons() != "missing" {
			t.Errorf("without the file: got %q, %v", reasons(), err)
		}
	})
}

func TestWhatCannotBePublished(t *testing.T) {
	onEachStore(t, func(t *testing.T, dir string) {
		locked(t, dir, func(ctx context.Context, out *builds.Output) {
			manifest := write(ctx, out, "a")
			short := builds.Manifest{Files: []builds.File{manifest.Files[0].With(store.Digest{Size: 9})}}
			if _, err := out.Publish(ctx, "a", short); err == nil {
				t.Error("published a build with a short file")
			}
			must(store.WriteFile(ctx, store.Join(dir, "manifest.json"), []byte("another run's")))
			if _, err := out.Publish(ctx, "a", manifest); !errors.Is(err, fault.Busy) {
				t.Errorf("publishing over another run: %v", err)
			}
		})
	})
}

func TestTheLinkFollowsTheManifest(t *testing.T) {
	dir := t.TempDir()
	link := filepath.Join(dir, "current")
	publish(t, dir, "a")
	reader := must(builds.Open(t.Context(), link))
	publish(t, dir, "b")
	if err := os.Remove(link); err != nil { // as if killed between the manifest and the link
		t.Fatal(err)
	}
	locked(t, dir, func(ctx context.Context, out *builds.Output) { must(out.UpToDate(ctx, "b")) })
	if now, held := textOf(t, link), textOf(t, reader.Dir); now != "b" || held != "a" {
		t.Errorf("the link leads to %s, and an earlier reader has %s", now, held)
	}
}

func TestFoldersThatLockRefuses(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"manifest.json", `{"name": "my app"}`, "not a file that Wasl wrote"},
		{"manifest.json", `{"format": "wasl-build", "version": 2}`, "upgrade Wasl"},
		{"manifest.json", `{"format": "wasl-build", "version": 1}`, "is a single build"},
		{"manifest.json", `{"format": "wasl-build", "version": 1, "build": "../.."}`, "damaged"},
		{
			"builds/history.json",
			`{"format": "wasl-history", "version": 1, "builds": [{"id": "a", "files": ["../../x"]}]}`, "damaged",
		},
		{"work/thesis.tex", "", "move it away"},
		{"builds/app.apk", "", "move it away"},
		{"current", "", "move it away"},
	} {
		dir := t.TempDir()
		must(store.WriteFile(t.Context(), filepath.Join(dir, c.name), []byte(c.content)))
		if _, _, err := builds.Lock(t.Context(), dir, 1); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %s holding %s: got %v, want %q", c.name, c.content, err, c.want)
		}
	}
}

func TestRequestsDoNotGrowWithTheFilesOfABuild(t *testing.T) {
	gcsemulator.Start(t)
	const files = 200
	var usage store.Usage
	for _, id := range []string{"monday", "tuesday", "wednesday"} { // the last deletes the first
		locked(t, gcsemulator.Bucket+"/out", func(ctx context.Context, out *builds.Output) {
			var manifest builds.Manifest
			for i := range files {
				file := builds.File{Path: strconv.Itoa(i)}
				must(store.WriteFile(ctx, store.Join(must(out.Begin(ctx, id)), file.Path), nil))
				manifest.Files = append(manifest.Files, file)
			}
			ctx, meter := store.Metered(ctx)
			must(out.Publish(ctx, id, manifest))
			usage = meter.Usage()
		})
	}
	left := must(store.List(t.Context(), gcsemulator.Bucket+"/out/builds/monday"))
	if usage.Requests > files/2 || len(left) > 0 { // most are the emulator's short pages
		t.Errorf("publishing takes %d requests and leaves %d old files", usage.Requests, len(left))
	}
}
