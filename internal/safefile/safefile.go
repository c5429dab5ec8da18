// Package safefile writes files that appear whole or not at all.
package safefile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Regular reports whether path is a regular file, or does not exist yet.
func Regular(path string) bool {
	info, err := os.Stat(path)
	return err != nil || info.Mode().IsRegular()
}

// Write fills a new file beside path, and then renames it to path. A device or a
// pipe cannot be replaced, so it is written directly.
func Write(path string, fill func(io.Writer) error) error {
	err := write(path, fill)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: it cannot be written (%w): choose another path", path, e.Err)
	}
	return err
}

func write(path string, fill func(io.Writer) error) error {
	if !Regular(path) {
		file, err := os.OpenFile(path, os.O_WRONLY, 0) //nolint:gosec // the user names the file
		if err != nil {
			return err
		}
		fillErr := fill(file)
		return errors.Join(fillErr, file.Close())
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary := filepath.Join(filepath.Dir(path), ".dualgap-"+rand.Text())
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666) //nolint:gosec // the umask decides, as for any output
	if err != nil {
		return err
	}
	fillErr := fill(file)
	syncErr := file.Sync()
	err = errors.Join(fillErr, syncErr, file.Close())
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(temporary))
	}
	return nil
}
