// Package audit finds the cases in files and folders, and judges them in parallel.
package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/flagname"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/judge"
	"github.com/dualgap/dualgap/cmd/dualgap/internal/report"
	"github.com/dualgap/dualgap/formats"
	"github.com/dualgap/dualgap/internal/parallel"
)

// Options says how to audit.
type Options struct {
	Read  formats.Options
	Judge judge.Options
	// Instance is a file whose instance every case must have, if it is not "".
	Instance string
	// Progress, if set, is told how many files are done. Calls never overlap.
	Progress func(done, files int)
}

type auditor struct {
	Options
	byName map[string][]string // the paths being audited
	pinned *formats.Part

	mu   sync.Mutex
	used map[string]bool // the files that gave a case its instance
	done int
}

// Run audits the cases at the paths. The rows come in the order of the paths, and
// within a folder in the order of the names.
func Run(ctx context.Context, paths []string, opts Options) (report.Audit, error) {
	files := findFiles(paths)
	a := &auditor{Options: opts, byName: pathsByName(files), used: map[string]bool{opts.Instance: true}}
	if opts.Instance != "" {
		var err error
		a.pinned, err = a.instanceIn(ctx, opts.Instance)
		if a.pinned == nil {
			return report.Audit{}, cmp.Or(err, fmt.Errorf("%s: it holds no instance: give --instance a file with the costs", opts.Instance))
		}
	}
	rows := make([][]report.Case, len(files))
	parallel.Each(len(files), func(_, k int) {
		rows[k] = a.auditFile(ctx, files[k])
		a.mu.Lock()
		defer a.mu.Unlock()
		a.done++
		if a.Progress != nil {
			a.Progress(a.done, len(files))
		}
	})
	result := report.Audit{Cases: slices.Concat(rows...)}
	for k, f := range files {
		if rows[k] == nil && !a.used[f.path] {
			result.Skipped = append(result.Skipped, f.path)
		}
	}
	if len(result.Cases) == 0 {
		return result, fmt.Errorf("no case was found in %s: give documents with a solution, or solutions X.opt beside their instances X", paths[0])
	}
	return result, nil
}

func failure(file string, err error) report.Case {
	return report.Case{File: file, Error: flagname.Message(err)}
}

// auditFile returns a row for each case in a file.
func (a *auditor) auditFile(ctx context.Context, f file) []report.Case {
	switch {
	case f.err != nil:
		return []report.Case{failure(f.path, f.err)}
	case f.ignored():
		return nil
	case ctx.Err() != nil:
		return []report.Case{failure(f.path, errors.New("the audit was interrupted before this file"))}
	}
	parts, err := formats.Read(ctx, a.Read, f.path)
	if errors.Is(err, formats.ErrUnknownFormat) && !f.expected() {
		return nil
	}
	if err != nil {
		return []report.Case{failure(f.path, err)}
	}
	cases := splitCases(f, parts)
	if cases == nil {
		return nil
	}
	rows := make([]report.Case, len(cases))
	parallel.Each(len(cases), func(_, k int) {
		source := cases[k][len(cases[k])-1].Source()
		var err error
		rows[k], err = a.auditCase(ctx, f, source, cases[k])
		if err != nil {
			rows[k] = failure(source, err)
		}
		rows[k].Doc = nil // free the instance's memory
	})
	return rows
}

// splitCases groups a file's parts into cases. A document with only an instance is not
// a case: the later documents that have no instance use it.
func splitCases(f file, parts []*formats.Part) [][]*formats.Part {
	var cases [][]*formats.Part
	var shared *formats.Part
	for _, part := range parts {
		switch {
		case !part.HasStatements() && !f.isOpt():
			shared = cmp.Or(part.Instance(), shared)
		case shared != nil && part.Instance() == nil:
			cases = append(cases, []*formats.Part{shared, part})
		default:
			cases = append(cases, []*formats.Part{part})
		}
	}
	return cases
}

func (a *auditor) auditCase(ctx context.Context, f file, source string, parts []*formats.Part) (report.Case, error) {
	instance := a.pinned
	if instance == nil && (parts[0].Instance() == nil || f.isOpt()) {
		var err error
		instance, err = a.instanceFor(ctx, f)
		if err != nil {
			return report.Case{}, err
		}
	}
	var instanceFile string
	if instance != nil {
		parts = append([]*formats.Part{instance}, parts...)
		instanceFile = instance.Source()
	}
	row, _, err := judge.Case(ctx, source, parts, a.Judge)
	row.InstanceFile = instanceFile
	return row, err
}

// instanceIn returns a file's instance, or nil if it has none.
func (a *auditor) instanceIn(ctx context.Context, path string) (*formats.Part, error) {
	parts, err := formats.Read(ctx, a.Read, path)
	if err != nil {
		return nil, err
	}
	for _, part := range parts {
		if part.Instance() != nil {
			return part.Instance(), nil
		}
	}
	return nil, nil //nolint:nilnil // a file need not hold an instance
}

// instanceFor finds the instance of a solution that has none, by its name. It
// returns nil if there is none.
func (a *auditor) instanceFor(ctx context.Context, f file) (*formats.Part, error) {
	for _, group := range f.candidates(a.byName) {
		var found []string
		var instance *formats.Part
		for _, path := range group {
			part, err := a.instanceIn(ctx, path)
			if err != nil && !errors.Is(err, formats.ErrUnknownFormat) {
				return nil, err
			}
			if part != nil {
				found = append(found, path)
				instance = part
			}
		}
		if len(found) > 1 {
			return nil, fmt.Errorf("%s: its instance could be %s or %s: say which with --instance", f.path, found[0], found[1])
		}
		if instance != nil {
			a.mu.Lock()
			defer a.mu.Unlock()
			a.used[found[0]] = true
			return instance, nil
		}
	}
	return nil, nil //nolint:nilnil // merging says that the instance is missing, or what else is wrong
}
