package store_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fsouza/fake-gcs-server/fakestorage"

	"github.com/wasl-nlp/wasl/internal/base/testenv/gcsemulator"
	"github.com/wasl-nlp/wasl/io/store"
)

const bucket = gcsemulator.Bucket

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func noise(size int) []byte {
	data := make([]byte, size)
	must(rand.NewChaCha8([32]byte{}).Read(data))
	return data
}

func onEachStore(t *testing.T, test func(t *testing.T, dir string)) {
	t.Helper()
	t.Run("disk", func(t *testing.T) { test(t, t.TempDir()) })
	t.Run("cloud", func(t *testing.T) {
		gcsemulator.Start(t)
		test(t, bucket+"/مجلد")
	})
}

func TestGlobRulesAreTheSameEverywhere(t *testing.T) {
	onEachStore(t, func(t *testing.T, dir string) {
		names := []string{
			"a.txt", "ab.gz", "b.txt", "news/1.txt", "news/old/2.txt", "newsy.txt", "x #1?%20.md", "أخبار/يوم.txt",
			"ب.txt",
		}
		for _, name := range names {
			must(store.WriteFile(t.Context(), store.Join(dir, name), []byte(name)))
		}
		for pattern, want := range map[string][]string{
			"*.txt":         {"a.txt", "b.txt", "newsy.txt", "ب.txt"},
			"?.txt":         {"a.txt", "b.txt", "ب.txt"},
			"a.txt":         {"a.txt"},
			"a":             nil,
			"news":          nil,
			"news*":         {"newsy.txt"},
			"[a-b]*":        {"a.txt", "ab.gz", "b.txt"},
			"*.{gz,md}":     {"ab.gz", "x #1?%20.md"},
			"*/*.txt":       {"news/1.txt", "أخبار/يوم.txt"},
			"news/**/*.txt": {"news/1.txt", "news/old/2.txt"},
			"أخ*/ي?م.txt":   {"أخبار/يوم.txt"},
			"**":            names,
		} {
			var got []string
			for _, file := range must(store.Glob(t.Context(), store.Join(dir, pattern))) {
				if content := must(store.ReadFile(t.Context(), file.Path)); file.Size == int64(len(content)) {
					got = append(got, string(content))
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s matches %q, want %q", pattern, got, want)
			}
		}
		if _, err := store.Glob(t.Context(), store.Join(dir, "[a")); err == nil {
			t.Error("a bad pattern is accepted")
		}
		if err := store.RemoveAll(t.Context(), store.Join(dir, "news")); err != nil {
			t.Fatal(err)
		}
		if left := must(store.List(t.Context(), dir)); len(left) != len(names)-2 {
			t.Errorf("removing a folder of two files leaves %v", left)
		}
	})
}

func TestRangesAreTheSameEverywhere(t *testing.T) {
	onEachStore(t, func(t *testing.T, dir string) {
		path := store.Join(dir, "digits")
		must(store.WriteFile(t.Context(), path, []byte("0123456789")))
		for span, want := range map[[2]int64]string{
			{0, -1}: "0123456789", {3, -1}: "3456789", {2, 3}: "234", {8, 5}: "89", {4, 0}: "", {10, -1}: "",
			{12, 3}: "",
		} {
			reader := must(store.NewReader(t.Context(), path, span[0], span[1]))
			if got := string(must(io.ReadAll(reader))); got != want {
				t.Errorf("range %v holds %q, want %q", span, got, want)
			}
			reader.Close()
		}
		file := must(store.Open(t.Context(), path))
		defer file.Close()
		if err := iotest.TestReader(io.NewSectionReader(file, 0, file.Size()), []byte("0123456789")); err != nil {
			t.Error(err)
		}
	})
}

func TestOnlyCommittedFilesExist(t *testing.T) {
	onEachStore(t, func(t *testing.T, dir string) {
		for _, size := range []int{0, 10, store.UploadChunk + 1<<20} {
			path, data := store.Join(dir, strconv.Itoa(size)), noise(size)
			given := must(store.Create(t.Context(), path))
			must(given.Write(data))
			given.Discard()
			if _, err := store.ReadFile(t.Context(), path); !errors.Is(err, fs.ErrNotExist) {
				t.Errorf("reading %d discarded bytes: %v", size, err)
			}
			written := must(store.WriteFile(t.Context(), path, data))
			stored := must(store.Checksum(t.Context(), path))
			if stored != written || !bytes.Equal(must(store.ReadFile(t.Context(), path)), data) {
				t.Errorf("wrote %v, and %v is stored", written, stored)
			}
		}
	})
}

func TestGzipEncodedObjectsAreReadAsStored(t *testing.T) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	must(io.WriteString(packer, strings.Repeat("سطر\n", 1000)))
	packer.Close()
	gcsemulator.Start(t).CreateObject(fakestorage.Object{
		ObjectAttrs: fakestorage.ObjectAttrs{BucketName: "corpus", Name: "a.txt", ContentEncoding: "gzip"},
		Content:     packed.Bytes(),
	})
	whole := must(store.ReadFile(t.Context(), bucket+"/a.txt"))
	tail := must(io.ReadAll(must(store.NewReader(t.Context(), bucket+"/a.txt", 5, -1))))
	if !bytes.Equal(whole, packed.Bytes()) || !bytes.Equal(tail, packed.Bytes()[5:]) {
		t.Errorf("read %d and %d bytes of the %d stored", len(whole), len(tail), packed.Len())
	}
}

func assemble(t *testing.T, file store.Assembly, count int) (parts []store.Part, want string) {
	t.Helper()
	for i := range count {
		text := fmt.Sprintln(i)
		parts = append(parts, must(file.WritePart(t.Context(), strconv.Itoa(i), 0, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		})))
		want += text
	}
	return parts, want
}

func TestComposeStaysWithinItsLimits(t *testing.T) {
	gcsemulator.Start(t).CreateBucketWithOpts(fakestorage.CreateBucketOpts{Name: "other"})
	file := store.Assembly{Scratch: bucket + "/scratch"}
	parts, text := assemble(t, file, 32*32+1)
	for _, file.Path = range []string{bucket + "/whole", "gs://other/whole"} {
		for _, count := range []int{0, 1, 32, 33, len(parts)} {
			digest := must(file.Finish(t.Context(), parts[:count]))
			got := string(must(store.ReadFile(t.Context(), file.Path)))
			if got != text[:digest.Size] || strings.Count(got, "\n") != count {
				t.Errorf("%s of %d parts holds %d bytes, want %d", file.Path, count, len(got), digest.Size)
			}
		}
	}
}

func TestComposeRefusesAChangedPart(t *testing.T) {
	gcsemulator.Start(t)
	file := store.Assembly{Path: bucket + "/whole", Scratch: bucket + "/scratch"}
	parts, _ := assemble(t, file, 3)
	must(store.WriteFile(t.Context(), bucket+"/scratch/1", []byte("7\n")))
	_, err := file.Finish(t.Context(), parts)
	if _, statErr := store.Stat(t.Context(), file.Path); err == nil || statErr == nil {
		t.Errorf("got %v, and then %v; want an error and no file", err, statErr)
	}
}

func TestLocalPathsMakeNoCloudClient(t *testing.T) {
	emulator := gcsemulator.Start(t)
	emulator.DemandCredentials(t)
	t.Setenv("GOOGLE_APPLICATION_CREDENTIALS", filepath.Join(t.TempDir(), "absent")) // making a client would fail
	path := filepath.Join(t.TempDir(), "file")
	must(store.WriteFile(t.Context(), path, nil))
	err := store.Reach(t.Context(), path)
	if err != nil || len(must(store.Glob(t.Context(), path))) != 1 || emulator.Requests.Load() > 0 {
		t.Errorf("got %v and %d requests", err, emulator.Requests.Load())
	}
}
