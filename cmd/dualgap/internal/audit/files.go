package audit

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// file is a file to audit.
type file struct {
	path  string
	named bool  // the user named it on the command line
	err   error // why a folder could not be listed
}

// findFiles lists the paths, with each folder replaced by the files below it. Hidden
// files and folders, and whatever is not a regular file, are left out.
func findFiles(paths []string) []file {
	var files []file
	seen := map[string]bool{}
	add := func(f file) {
		f.path = filepath.Clean(f.path)
		if !seen[f.path] {
			files = append(files, f)
			seen[f.path] = true
		}
	}
	for _, root := range paths {
		if info, err := os.Stat(root); err != nil || !info.IsDir() {
			add(file{path: root, named: true})
			continue
		}
		_ = fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error { // errors become rows
			path := filepath.Join(root, name)
			hidden := name != "." && strings.HasPrefix(filepath.Base(name), ".")
			switch {
			case err != nil:
				add(file{path: path, err: fmt.Errorf("%s: it cannot be listed (%w): check its permissions", path, err)})
			case hidden && entry.IsDir():
				return fs.SkipDir
			case !hidden && isRegular(path):
				add(file{path: path})
			}
			return nil
		})
	}
	return files
}

// pathsByName groups the files' paths by their last element, in order.
func pathsByName(files []file) map[string][]string {
	paths := map[string][]string{}
	for _, f := range files {
		_, name := filepath.Split(f.path)
		paths[name] = append(paths[name], f.path)
	}
	return paths
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func (f file) endsIn(extensions string) bool {
	return slices.Contains(strings.Fields(extensions), filepath.Ext(strings.TrimSuffix(strings.ToLower(f.path), ".gz")))
}

// ignored reports whether the name of a file in a folder shows that it is not a case: prose, code, a
// model, a table or a part that a document names.
func (f file) ignored() bool {
	name := strings.ToUpper(filepath.Base(f.path))
	prose := slices.ContainsFunc([]string{"README", "LICENSE", "LICENCE", "NOTES", "MAKEFILE"}, func(word string) bool { return strings.HasPrefix(name, word) })
	return !f.named && (prose && !f.expected() || f.endsIn(".md .rst .html .pdf .png .svg .log .go .py .r .jl .sh .lp .mps .csv .tsv .proof .instance"))
}

// expected reports whether a file that cannot be understood is an error.
func (f file) expected() bool { return f.named || f.endsIn(".yaml .yml .json .opt .bub .sol") }

func (f file) isOpt() bool { return f.endsIn(".opt .bub") }

// candidates returns the files that could hold this solution's instance, in groups,
// likeliest first. For a.b.c they are a.b, then a.b with a usual extension, and the
// same for a: first in its own folder, and then among the others being audited.
func (f file) candidates(byName map[string][]string) [][]string {
	var beside, elsewhere [][]string
	dir, stem := filepath.Split(f.path)
	for filepath.Ext(stem) != "" {
		stem = strings.TrimSuffix(stem, filepath.Ext(stem))
		for _, extensions := range [][]string{{"", ".gz"}, {".txt", ".txt.gz", ".dat", ".yaml", ".yml", ".json", ".csv", ".tsv"}} {
			var near, far []string
			for _, extension := range extensions {
				if path := dir + stem + extension; path != f.path && isRegular(path) {
					near = append(near, path)
				}
				for _, other := range byName[stem+extension] {
					if otherDir, name := filepath.Split(other); otherDir != dir && name != filepath.Base(f.path) {
						far = append(far, other)
					}
				}
			}
			beside = append(beside, near)
			elsewhere = append(elsewhere, far)
		}
	}
	return append(beside, elsewhere...)
}
