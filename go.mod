module github.com/dualgap/dualgap

go 1.26
