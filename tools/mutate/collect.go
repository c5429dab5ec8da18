package main

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// collect returns the mutants of some packages and files, or of every package if there
// are no targets. If only names a file, it keeps the mutants that the file lists.
func (p project) collect(targets []string, only string) ([]mutant, error) {
	if len(targets) == 0 {
		targets = p.packages()
	}
	var files []string
	for _, target := range targets {
		more, err := p.sources(target)
		if err != nil {
			return nil, err
		}
		files = append(files, more...)
	}
	slices.Sort(files)
	var all []mutant
	for _, file := range slices.Compact(files) {
		more, err := mutantsOf(p.root, file)
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	if only != "" {
		names, err := os.ReadFile(only) //nolint:gosec // the user names the file
		if err != nil {
			return nil, err
		}
		wanted := strings.Split(string(names), "\n")
		all = slices.DeleteFunc(all, func(m mutant) bool { return !slices.Contains(wanted, m.String()) })
	}
	if len(all) == 0 {
		return nil, errors.New("the arguments choose no fault to plant")
	}
	return all, nil
}

func (p project) packages() []string { return slices.Sorted(maps.Keys(p.suites)) }

// sources returns the Go files, without tests, that a package or a file name stands for.
func (p project) sources(target string) ([]string, error) {
	pattern := path.Clean(filepath.ToSlash(target))
	if path.Ext(pattern) != ".go" {
		pattern += "/*.go"
	}
	if p.suites[path.Dir(pattern)] == nil {
		return nil, fmt.Errorf("%s is not in the core: choose among %v, or their files", target, p.packages())
	}
	files, err := fs.Glob(os.DirFS(p.root), pattern)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", target, err)
	}
	files = slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") })
	if len(files) == 0 {
		return nil, fmt.Errorf("%s names no source file in %s; tests are not mutated", target, p.root)
	}
	return files, nil
}
