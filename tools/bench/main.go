//go:build unix

// Command bench times dualgap beside its peers, as whole processes in one run.
//
//	go run -C tools ./bench [-data DIR] [lp] [prove] [check] [scale]
//
// It prints Markdown tables. A row is left out, and named, if its peer or its public
// instance is missing.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// bench is one run. It stops the process on any error.
type bench struct {
	data    string // the folder of public instances
	dir     string // scratch space
	dualgap string // the command under test
	python  string
}

func main() {
	log.SetFlags(0)
	root := projectRoot()
	b := &bench{}
	flag.StringVar(&b.data, "data", filepath.Join(root, "..", "shared", "data"), "the folder with orlib, mstar and ufllib")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "a Python with SciPy and PyYAML")
	flag.Parse()
	sections := map[string]func(){"lp": b.lp, "prove": b.prove, "check": b.check, "scale": b.scale}
	all := []string{"lp", "prove", "check", "scale"}
	chosen := flag.Args()
	if len(chosen) == 0 {
		chosen = all
	}
	for _, name := range chosen {
		if !slices.Contains(all, name) {
			log.Fatalf("there is no section %q: choose among %v", name, all)
		}
	}

	var err error
	b.dir, err = os.MkdirTemp("", "dualgap-bench")
	must(err)
	b.dualgap = b.path("dualgap")
	b.time("go", "build", "-C", root, "-o", b.dualgap, "./cmd/dualgap")
	for _, name := range chosen {
		sections[name]()
	}
	must(os.RemoveAll(b.dir))
}

// projectRoot returns the folder of the main module. The command is built there, so
// that it has the dependencies that its users get.
func projectRoot() string {
	list := within(hangLimit, "go", "list", "-m", "-f", "{{.Dir}}", "github.com/dualgap/dualgap")
	return strings.TrimSpace(string(list.output))
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// has reports whether a program is installed, and says so if not.
func has(program string) bool {
	_, err := exec.LookPath(program)
	if err != nil {
		fmt.Printf("(%s is not installed, so its figures are left out.)\n", program)
	}
	return err == nil
}

// public returns the path of a public instance, or "" if it is missing.
func (b *bench) public(name string) string {
	path := filepath.Join(b.data, name)
	if _, err := os.Stat(path); err != nil {
		fmt.Printf("(%s is missing, so its row is left out.)\n", path)
		return ""
	}
	return path
}

// generate writes a seeded instance, and returns its path.
func (b *bench) generate(family string, size int, class, format string) string {
	path := b.path(fmt.Sprintf("%s-%d%s.%s", family, size, class, format))
	b.time(b.dualgap, "gen", family, "--size", fmt.Sprint(size), "--class", class, "--to", format, "-o", path)
	return path
}
