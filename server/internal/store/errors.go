package store

import (
	"database/sql"
	"errors"
	"syscall"

	"github.com/jackc/pgx/v5/pgconn"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

var (
	// ErrNotFound reports something that was never stored, was deleted or has expired.
	ErrNotFound = errors.New("not found")
	// ErrDiskFull reports a write that found no room. The store is as it was.
	ErrDiskFull = errors.New("the server's disk is full, so nothing new can be saved; what it holds already is safe")
	// ErrStorageLimit reports a write that would pass [Options].MaxBytes.
	ErrStorageLimit = errors.New("the server's storage is full")
	// ErrNewer reports a store that a later version of the program has written.
	ErrNewer = errors.New("a newer version of gatemap wrote this store; upgrade gatemap to open it")
)

// PostgreSQL's error codes.
const (
	codeDeadlock            = "40P01"
	codeDiskFull            = "53100"
	codeForeignKeyViolation = "23503"
	codeInvalidText         = "22021"
)

// IsDiskFull reports whether err, which may come straight from the database,
// means that a write found no room.
func IsDiskFull(err error) bool { return errors.Is(translate(err), ErrDiskFull) }

func isDeadlock(err error) bool {
	e, ok := errors.AsType[*pgconn.PgError](err)
	return ok && e.Code == codeDeadlock
}

// translate turns the errors of both databases into this package's.
func translate(err error) error {
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		switch e.Code() {
		// A quota or a file size limit comes back as a failed write.
		case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE:
			return ErrDiskFull
		case sqlite3.SQLITE_CONSTRAINT_FOREIGNKEY:
			return ErrNotFound
		}
	}
	if e, ok := errors.AsType[*pgconn.PgError](err); ok {
		switch e.Code {
		case codeDiskFull:
			return ErrDiskFull
		// Text is sanitised before it is written, so invalid text can only be a lookup key.
		case codeForeignKeyViolation, codeInvalidText:
			return ErrNotFound
		}
	}
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return ErrNotFound
	case errors.Is(err, syscall.ENOSPC):
		return ErrDiskFull
	}
	return err
}
