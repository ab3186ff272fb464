import os
import stat

import pytest
from support import DATA

import kotowari
from kotowari._errors import FileError
from kotowari._store.atomic import replacing

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")


@pytest.fixture
def target(tmp_path):
    umask = os.umask(0o022)
    (tmp_path / "out").write_text("old")
    yield tmp_path / "out"
    os.umask(umask)


def mode_of(file):
    return stat.S_IMODE(os.stat(file).st_mode)


def replace(path):
    with replacing(path) as stream:
        stream.write(b"new")
    assert path.read_text() == "new"


def test_a_failed_write_leaves_the_old_file(target):
    with pytest.raises(KeyboardInterrupt), replacing(target) as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert (os.listdir(target.parent), target.read_text()) == (["out"], "old")


@posix_only
@pytest.mark.parametrize("mode", [0o600, 0o400, 0o640, 0o666, 0o755], ids=oct)
def test_the_mode_is_kept_and_never_exceeded(target, monkeypatch, mode):
    target.chmod(mode)
    earlier_modes, fchmod = [], os.fchmod

    def watched_fchmod(descriptor, new_mode):
        earlier_modes.append(mode_of(descriptor))
        fchmod(descriptor, new_mode)

    monkeypatch.setattr(os, "fchmod", watched_fchmod)
    with replacing(target) as stream:
        earlier_modes.append(mode_of(stream.fileno()))
    assert mode_of(target) == mode
    assert not any(earlier & ~mode for earlier in earlier_modes)


@posix_only
def test_a_link_keeps_the_mode_of_its_file_and_a_new_file_follows_the_umask(target):
    target.chmod(0o600)
    link, new = target.with_name("link"), target.with_name("new")
    link.symlink_to(target)
    replace(link)
    replace(new)
    assert (link.is_symlink(), mode_of(target), mode_of(new)) == (True, 0o600, 0o644)


@posix_only
def test_the_group_is_kept_or_else_loses_its_rights(target, monkeypatch):
    groups = {1} if os.geteuid() == 0 else set(os.getgroups()) - {target.stat().st_gid}
    if not groups:
        pytest.skip("needs a second group")
    os.chown(target, -1, min(groups))
    target.chmod(0o640)
    replace(target)
    assert (target.stat().st_gid, mode_of(target)) == (min(groups), 0o640)

    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "fchown", refuse)
    replace(target)
    assert mode_of(target) == 0o600


def refuse(*_):
    raise PermissionError(13, "Access is denied")


def test_a_file_that_windows_has_mapped_is_moved_aside(target, monkeypatch):
    remove = os.remove
    monkeypatch.setattr(os, "replace", refuse)
    monkeypatch.setattr(os, "remove", refuse)
    replace(target)
    assert [old.read_text() for old in target.parent.glob("*.old")] == ["old"]
    monkeypatch.setattr(os, "remove", remove)  # it is no longer mapped
    replace(target)
    assert list(target.parent.iterdir()) == [target]


def test_the_result_is_kept_if_the_file_cannot_even_be_moved(target, monkeypatch):
    rename = os.rename
    monkeypatch.setattr(os, "replace", refuse)
    monkeypatch.setattr(os, "rename", lambda a, b: refuse() if a == str(target) else rename(a, b))
    with pytest.raises(FileError, match="the result is in") as raised:
        replace(target)
    (kept,) = target.parent.glob("*.new")
    assert str(kept) in str(raised.value)
    assert (target.read_text(), kept.read_text()) == ("old", "new")


def test_training_again_to_the_path_of_a_loaded_model(tmp_path, monkeypatch):
    first = kotowari.train(DATA / "tiny.knp", tmp_path / "model", method="markov")
    before = first.split("猫が鳴く")
    monkeypatch.setattr(os, "replace", refuse)
    second = kotowari.train(DATA / "tiny.knp", tmp_path / "model", method="ngram")
    assert second._file.description["method"] == "ngram"
    assert first.split("猫が鳴く") == before
