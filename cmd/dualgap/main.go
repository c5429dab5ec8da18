// Command dualgap checks solutions of the simple plant location problem in exact
// arithmetic. Run "dualgap help" for its commands.
package main

import (
	"os"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/cli"
)

func main() { os.Exit(cli.Main()) }
