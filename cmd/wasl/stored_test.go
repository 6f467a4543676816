package main

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// eachRelease runs a test in a copy of the files that testdata/stored/record.sh had each release write.
func eachRelease(t *testing.T, test func(t *testing.T, original string)) {
	transcripts, _ := filepath.Glob("testdata/stored/*/answers.txt")
	if len(transcripts) == 0 {
		t.Fatal("no release has stored files")
	}
	for _, transcript := range transcripts {
		t.Run(filepath.Base(filepath.Dir(transcript)), func(t *testing.T) {
			original, err := filepath.Abs(filepath.Dir(transcript))
			if err != nil {
				t.Fatal(err)
			}
			t.Chdir(t.TempDir())
			if err := os.CopyFS(".", os.DirFS(original)); err != nil {
				t.Fatal(err)
			}
			test(t, original)
		})
	}
}

// replay runs the commands of a transcript, and passes on what each printed then and prints now.
func replay(t *testing.T, transcript string, compare func(command, then, now string)) {
	t.Helper()
	text, err := os.ReadFile(transcript)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range strings.Split(string(text), "$ wasl ")[1:] {
		command, then, _ := strings.Cut(entry, "\n")
		arguments := strings.Fields(command)
		if slices.Contains(arguments, "tune") || slices.Contains(arguments, "--tune") {
			arguments = append(arguments, "--tuner", "mert") // the only one that 3157f99 had
		}
		compare(command, then, invoke(t, "", arguments...).ok().stdout)
	}
}

func askAgain(t *testing.T, except ...string) {
	t.Helper()
	replay(t, "answers.txt", func(command, then, now string) {
		excepted := slices.ContainsFunc(except, func(start string) bool { return strings.HasPrefix(command, start) })
		if diff := cmp.Diff(then, now); diff != "" && !excepted {
			t.Errorf("wasl %s (-then +now):\n%s", command, diff)
		}
	})
}

func TestStoredFilesGiveTheSameAnswers(t *testing.T) {
	eachRelease(t, func(t *testing.T, _ string) { askAgain(t) })
}

func TestTheSameCommandsWriteTheSameFiles(t *testing.T) {
	eachRelease(t, func(t *testing.T, original string) {
		entries, _ := os.ReadDir(".")
		for _, entry := range entries {
			if name := entry.Name(); name != "in" && filepath.Ext(name) != ".txt" {
				if err := os.RemoveAll(name); err != nil {
					t.Fatal(err)
				}
			}
		}
		replay(t, "written.txt", func(_, _, _ string) {})
		// Verify prints a build's id and size. Tuning with a lexicon sees translations that 3157f99 did not offer.
		// The others were made with the embedded analyser, which has improved.
		askAgain(t, "verify", "mt translate --model ar-en --lexicon", "mt translate --model en-ar", "joint score",
			"segment --model adapted", "segment --build adapted", "detok --build adapted")
		compareOwnFormats(t, original)
	})
}

// compareOwnFormats compares text and models byte for byte. The bytes of Parquet and of compressed files are for their
// libraries to choose, so only the answers from them are compared.
func compareOwnFormats(t *testing.T, original string) {
	ownFormat := regexp.MustCompile(`\.(txt|arpa|bin|lm|counts|index|model)$`)
	buildFolder := regexp.MustCompile(`builds/[0-9a-f]+`)
	// A build's counts name its analyser.
	followsEmbeddedAnalyser := regexp.MustCompile(`^(adapted|en-ar)/|^build/.*\.counts$`)
	err := fs.WalkDir(os.DirFS(original), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !ownFormat.MatchString(path) || followsEmbeddedAnalyser.MatchString(path) {
			return err
		}
		then, err := os.ReadFile(filepath.Join(original, path))
		if err != nil {
			return err
		}
		now, err := os.ReadFile(buildFolder.ReplaceAllString(path, "current"))
		if err == nil && !bytes.Equal(then, now) {
			t.Errorf("%s has other bytes now", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestABuildWithAnEarlierEmbeddedAnalyserDrawsAWarning(t *testing.T) {
	eachRelease(t, func(t *testing.T, _ string) {
		const warning = "some words are now split differently"
		if got := invoke(t, "وكتابها\n", "segment", "--build", "build").ok(); !strings.Contains(got.stderr, warning) {
			t.Errorf("got %q, want a warning", got.stderr)
		}
		invoke(t, "", "build", "--input", "in/text.txt", "--order", "3", "--formats", "counts", "--output", "new").ok()
		if got := invoke(t, "وكتابها\n", "segment", "--build", "new").ok(); got.stderr != "" {
			t.Errorf("a build that carries its analyser gave %q", got.stderr)
		}
		merged := invoke(t, "", "lm", "build", "--counts", "build/current/TB/3gram.counts",
			"--counts", "new/current/TB/3gram.counts", "--arpa", "merged.arpa").ok()
		if !strings.Contains(merged.stderr, "different analysers") {
			t.Errorf("merging counts gave %q, want a warning", merged.stderr)
		}
	})
}

func TestAReleasesOutputFolderTakesANewBuild(t *testing.T) {
	eachRelease(t, func(t *testing.T, _ string) {
		old, err := os.Readlink("build/current")
		if err != nil {
			t.Fatal(err)
		}
		invoke(t, "", "build", "--input", "in/text.txt", "--order", "1", "--output", "build").ok()
		if got := invoke(t, "", "verify", "build").ok().stdout; strings.Contains(got, old) {
			t.Errorf("the old build is still the current one: %s", got)
		}
		invoke(t, "", "verify", filepath.Join("build", old)).ok()
	})
}
