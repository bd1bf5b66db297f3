"""What -o does to the file that was there."""

import os
import re
import resource
import shutil
import stat
import struct
import subprocess
from pathlib import Path

import pytest
from command import CASES, COMMAND, EXAMPLE, IS_WINDOWS, SMALL, both_formats, posix_only, run

as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can give files to others")
STRANGER, CLUB = 12345, 23456


@pytest.fixture
def old(tmp_path):
    """Longer than the answer that replaces it."""
    path = tmp_path / "old"
    path.write_text("old\n" * 5000)
    return path


def run_under(tool, *arguments):
    """Runs the command through a tool, such as strace, or skips where that tool cannot run."""
    if IS_WINDOWS:
        pytest.skip(f"{tool[0]} is for Linux")
    if not shutil.which(tool[0]) or subprocess.run([*tool, "true"], check=False).returncode:
        pytest.skip(f"{tool[0]} cannot run here")
    return subprocess.run(
        [*tool, *COMMAND, *arguments], check=False, capture_output=True, text=True
    )


def is_answer(path):
    return "optimal" in path.read_text() and "old" not in path.read_text()


def access_of(path):
    status = path.stat()
    return status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode)


@both_formats
@posix_only
def test_output_through_a_link_keeps_it_and_the_mode(tmp_path, form):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to("target")
    done = run(*form, "-o", link, EXAMPLE)
    assert (done.returncode, done.stdout) == (0, b"")
    assert link.is_symlink()
    assert "optimal" in target.read_text()
    assert stat.S_IMODE(target.stat().st_mode) == 0o640
    target.unlink()
    run(*form, "-o", link, EXAMPLE)
    assert "optimal" in target.read_text()
    assert sorted(os.listdir(tmp_path)) == ["link", "target"]


@both_formats
@posix_only
def test_output_to_devices(tmp_path, form):
    (tmp_path / "log").write_text("before\n")
    with open(tmp_path / "log", "a") as log:
        assert run(*form, "-o", "/dev/stdout", EXAMPLE, stdout=log).returncode == 0
    assert re.match(r"before\n.*optimal", (tmp_path / "log").read_text(), re.DOTALL)
    with open("/dev/full", "w") as full:
        for done in (run(*form, "-o", "/dev/full", EXAMPLE), run(*form, EXAMPLE, stdout=full)):
            assert done.returncode == 1
            assert b"No space left" in done.stderr
    assert Path("/dev/null").is_char_device()


@both_formats
def test_output_to_nowhere(tmp_path, form):
    done = run(*form, "-o", "NUL" if IS_WINDOWS else "/dev/null", EXAMPLE, cwd=tmp_path)
    assert (done.returncode, done.stdout, os.listdir(tmp_path)) == (0, b"", [])


def test_the_problem_on_standard_input_is_not_overwritten(tmp_path, old):
    old.write_bytes(SMALL)
    if IS_WINDOWS:
        # Wine cannot tell which file a descriptor from Linux is, so its own shell opens it.
        *emulator, program = COMMAND
        shell = [*emulator, "cmd", "/c", program.replace("/", "\\"), "-o", "old", "-", "<old"]
        done = subprocess.run(shell, cwd=tmp_path, check=False, capture_output=True)
    else:
        with old.open() as problem:
            done = run("-o", old, "-", stdin=problem)
    assert (done.returncode, b"would overwrite" in done.stderr) == (2, True)
    assert old.read_bytes() == SMALL


@both_formats
def test_an_old_file_is_replaced(tmp_path, old, form):
    assert run(*form, "-o", old, EXAMPLE).returncode == 0
    assert is_answer(old)
    assert os.listdir(tmp_path) == ["old"]


def limit_file_size():
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))


@both_formats
def test_a_failed_run_keeps_the_old_file(tmp_path, old, wide, form):
    old.write_bytes(SMALL)
    assert run(*form, "-o", old, CASES / "malformed/node_zero.min").returncode == 2
    assert run(*form, "-o", old, "--set", "time_limit=0", wide).returncode == 5
    if not IS_WINDOWS:
        assert run(*form, "-o", old, wide, preexec_fn=limit_file_size).returncode == 1
    assert run(*form, "-o", old, old).returncode == 2
    assert run(*form, "-o", tmp_path / "missing/file", EXAMPLE).returncode == 1
    assert old.read_bytes() == SMALL
    assert os.listdir(tmp_path) == ["old"]


@both_formats
@posix_only
def test_a_failed_write_through_a_link_changes_nothing(tmp_path, old, wide, form):
    (tmp_path / "dangling").symlink_to("absent")
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "hard").hardlink_to(old)
    for name in ("dangling", "loop", "hard"):
        assert run(*form, "-o", tmp_path / name, wide, preexec_fn=limit_file_size).returncode == 1
    assert old.read_text() == "old\n" * 5000
    assert sorted(os.listdir(tmp_path)) == ["dangling", "hard", "loop", "old"]


@both_formats
def test_hard_links_all_get_the_answer(tmp_path, old, form):
    (tmp_path / "hard").hardlink_to(old)
    assert run(*form, "-o", "hard", EXAMPLE, cwd=tmp_path).returncode == 0
    assert old.samefile(tmp_path / "hard")
    assert is_answer(old)
    assert sorted(os.listdir(tmp_path)) == ["hard", "old"]


@both_formats
@posix_only
def test_a_new_file_follows_the_umask(tmp_path, form):
    run(*form, "-o", tmp_path / "new", EXAMPLE, umask=0o027)
    assert access_of(tmp_path / "new")[2] == 0o640


@as_root
@both_formats
@pytest.mark.parametrize(
    ("limits", "access"),
    [
        ([], (STRANGER, CLUB, 0o664)),
        (["--bounding-set=-chown", f"--groups={CLUB}"], (0, CLUB, 0o664)),
        (["--bounding-set=-chown", "--clear-groups"], (0, os.getegid(), 0o644)),
    ],
    ids=["root", "member", "outsider"],
)
def test_owner_and_group_are_kept_where_allowed(old, form, limits, access):
    os.chown(old, STRANGER, CLUB)
    old.chmod(0o664)
    assert run_under(["setpriv", *limits], *form, "-o", old, EXAMPLE).returncode == 0
    assert is_answer(old)
    assert access_of(old) == access


@posix_only
def test_access_control_list_is_kept(old):
    name, unnamed = "system.posix_acl_access", 2**32 - 1
    # Tag, permissions and user, for: the owner, one named user, the group, the mask, others.
    entries = [(1, 6, unnamed), (2, 6, STRANGER), (4, 0, unnamed), (16, 6, unnamed)]
    entries.append((32, 0, unnamed))
    rules = struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *each) for each in entries)
    try:
        os.setxattr(old, name, rules)
    except OSError as error:
        pytest.skip(f"no access control lists here: {error}")
    run("-o", old, EXAMPLE)
    assert is_answer(old)
    assert os.getxattr(old, name) == rules


@both_formats
def test_the_draft_is_synced_before_the_rename_and_the_folder_after(old, form):
    done = run_under(["strace", "-qq", "-y", "--trace=fsync,/^rename"], *form, "-o", old, EXAMPLE)
    folder = re.escape(str(old.parent.resolve()))
    calls = rf"fsync\(\d+<{folder}/\.pdnet-.*\nrename.*\nfsync\(\d+<{folder}>.*\n"
    assert re.fullmatch(calls, done.stderr)


def with_fault(calls, error):
    """Makes the system refuse these calls."""
    return ["strace", "-o", os.devnull, f"--trace={calls}", f"--inject={calls}:error={error}"]


@pytest.mark.parametrize(("call", "error"), [("fsync", "EIO"), ("fallocate", "ENOSPC")])
def test_a_failing_disk_keeps_the_old_file(tmp_path, old, call, error):
    (tmp_path / "hard").hardlink_to(old)
    done = run_under(with_fault(call, error), "-o", old, EXAMPLE)
    assert (done.returncode, f"{old}: cannot write" in done.stderr) == (1, True)
    assert old.read_text() == "old\n" * 5000
    assert sorted(os.listdir(tmp_path)) == ["hard", "old"]


def test_a_failed_copy_keeps_the_draft(tmp_path, old):
    (tmp_path / "hard").hardlink_to(old)
    done = run_under(with_fault("ftruncate", "EIO"), "-o", old, EXAMPLE)
    (draft,) = tmp_path.glob(".pdnet-*")
    assert (done.returncode, str(draft) in done.stderr) == (1, True)
    assert draft.read_bytes() == run(EXAMPLE).stdout


def test_a_mounted_file_is_written_in_place(tmp_path, old):
    assert run_under(with_fault("/^rename", "EBUSY"), "-o", old, EXAMPLE).returncode == 0
    assert is_answer(old)
    assert os.listdir(tmp_path) == ["old"]
