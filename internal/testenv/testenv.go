// Package testenv finds what some tests need from outside the project, and skips
// them, saying why, where it is missing. It also has the tests' small helpers.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/dualgap/dualgap/exact"
)

// Full reports whether DUALGAP_FULL_TESTS is set. Then a missing solver or browser is
// a failure, and the slow tests run.
func Full() bool { return os.Getenv("DUALGAP_FULL_TESTS") != "" }

// Slow skips a test unless Full.
func Slow(t testing.TB) {
	t.Helper()
	if !Full() {
		t.Skip("this test is slow: set DUALGAP_FULL_TESTS=1 to run it")
	}
}

// Program returns the path of the first of some programs that is installed.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, names[0])
	return ""
}

// Missing ends a test for want of a tool.
func Missing(t testing.TB, what string) {
	t.Helper()
	if Full() {
		t.Fatalf("%s is not installed, and DUALGAP_FULL_TESTS requires it", what)
	}
	t.Skipf("%s is not installed", what)
}

// Root returns the project's folder, which is above each test's own.
func Root() string {
	for dir := Must(os.Getwd()); ; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil || dir == filepath.Dir(dir) {
			return dir
		}
	}
}

// Data returns the path of a file of public test data. That is below DUALGAP_DATA,
// or else below shared/data beside the project.
func Data(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("DUALGAP_DATA")
	if dir == "" {
		dir = filepath.Join(Root(), "..", "shared", "data")
	}
	if _, err := os.Stat(dir); err != nil { //nolint:gosec // the tester names the folder
		t.Skip("the public test data is not here: set DUALGAP_DATA to its folder")
	}
	return filepath.Join(dir, name)
}

// Published is a public instance, with its optimum and its strong relaxation. A value
// that starts with ~ is known only as a float.
type Published struct{ Name, Path, Optimum, Relaxation string }

// Instances returns the public instances.
func Instances(t testing.TB) []Published {
	t.Helper()
	var list []Published
	table := Must(os.ReadFile(Data(t, "expected.tsv")))
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		f := strings.Fields(line)
		list = append(list, Published{Name: filepath.Base(f[0]), Path: Data(t, f[0]), Optimum: f[3], Relaxation: f[4]})
	}
	if len(list) == 0 {
		t.Fatal("expected.tsv lists no instance")
	}
	return list
}

// Must returns value, and panics if there is an error, which fails the test.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Num parses a number.
func Num(text string) exact.Num { return Must(exact.Parse(text)) }

// Nums parses numbers that blanks separate.
func Nums(text string) []exact.Num { return Must(exact.Slice(strings.Fields(text))) }

// WantError fails unless there is an error that has each of the phrases.
func WantError(t testing.TB, err error, phrases ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("there is no error; want one with %q", phrases)
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			t.Errorf("the error %q lacks %q", err, phrase)
		}
	}
}

// Golden compares text with a file. If DUALGAP_UPDATE is set, it rewrites the file.
func Golden(t testing.TB, path, text string) {
	t.Helper()
	if os.Getenv("DUALGAP_UPDATE") != "" {
		Must(0, os.WriteFile(path, []byte(text), 0o600))
	}
	if diff := cmp.Diff(string(Must(os.ReadFile(path))), text); diff != "" { //nolint:gosec // the test names the file
		t.Errorf("%s differs; if that is meant, set DUALGAP_UPDATE=1 (-want +got)\n%s", path, diff)
	}
}
