package safefile_test

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/dualgap/dualgap/internal/safefile"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func fillWith(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

// wantFiles requires that dir holds these names and contents, and nothing else.
func wantFiles(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	got := map[string]string{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		must(t, err)
		got[entry.Name()] = string(data)
	}
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestAFileIsCreatedAndReplaced(t *testing.T) {
	dir := t.TempDir()
	for _, text := range []string{"a long first text", "short"} {
		must(t, safefile.Write(filepath.Join(dir, "out"), fillWith(text)))
		wantFiles(t, dir, map[string]string{"out": text})
	}
}

func TestTheOldFileStaysUntilTheNewOneIsWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	must(t, safefile.Write(path, func(w io.Writer) error {
		must(t, fillWith("new")(w))
		data, err := os.ReadFile(path)
		if string(data) != "old" {
			t.Errorf("during the write the file holds %q", data)
		}
		return err
	}))
	wantFiles(t, filepath.Dir(path), map[string]string{"out": "new"})
}

func TestAFailedWriteChangesNothing(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "old"), []byte("kept"), 0o600))
	failure := errors.New("stopped halfway")
	for _, name := range []string{"old", "new"} {
		err := safefile.Write(filepath.Join(dir, name), func(w io.Writer) error {
			must(t, fillWith("half")(w))
			return failure
		})
		if !errors.Is(err, failure) {
			t.Errorf("%s: the error is %v, want %v", name, err, failure)
		}
		wantFiles(t, dir, map[string]string{"old": "kept"})
	}
}

func TestAnErrorNamesThePathAndNotTheTemporaryFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "out")
	err := safefile.Write(path, fillWith("text"))
	if !errors.Is(err, fs.ErrNotExist) {
		t.Fatalf("the error is %v, want %v", err, fs.ErrNotExist)
	}
	if !strings.HasPrefix(err.Error(), path+": it cannot be written") || strings.Contains(err.Error(), ".dualgap-") {
		t.Errorf("the error is %q", err)
	}
}

func TestALinkStaysAndItsTargetIsReplaced(t *testing.T) {
	dir := t.TempDir()
	link := filepath.Join(dir, "link")
	must(t, os.WriteFile(filepath.Join(dir, "target"), []byte("old"), 0o600))
	if err := os.Symlink("target", link); err != nil {
		t.Skipf("this system makes no symbolic link: %v", err)
	}
	must(t, safefile.Write(link, fillWith("new")))
	wantFiles(t, dir, map[string]string{"link": "new", "target": "new"})
}

func TestAPipeIsWrittenDirectly(t *testing.T) {
	r, w, err := os.Pipe()
	must(t, err)
	defer func() { must(t, r.Close()) }()
	path := "/dev/fd/" + strconv.Itoa(int(w.Fd()))
	if _, err := os.Stat(path); err != nil {
		t.Skipf("this system has no path for a pipe: %v", err)
	}
	must(t, safefile.Write(path, fillWith("text")))
	must(t, w.Close())
	data, err := io.ReadAll(r)
	must(t, err)
	if string(data) != "text" {
		t.Errorf("the pipe gives %q", data)
	}
}

func TestRegular(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "file")
	must(t, os.WriteFile(file, nil, 0o600))
	for path, want := range map[string]bool{file: true, filepath.Join(dir, "absent"): true, dir: false} {
		if got := safefile.Regular(path); got != want {
			t.Errorf("Regular(%s) is %v", path, got)
		}
	}
}
