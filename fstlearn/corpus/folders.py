"""The files of a folder, some of which only describe the others."""

import os

from fstlearn.corpus.source import Source
from fstlearn.errors import FstlearnError, notice
from fstlearn.files import BACKUP, StrPath


def expand(path: StrPath) -> list[str]:
    """A folder's files, at any depth and in sorted order. Hidden ones are left out, and so are
    models, archives and kept copies, which an earlier run may have put beside its inputs."""
    if not os.path.isdir(path):
        return [os.fspath(path)]
    files = []
    for folder, folders, names in os.walk(path):
        folders[:] = [name for name in folders if not name.startswith(".")]
        files += [os.path.join(folder, name) for name in names if not name.startswith(".")]
    ours = {file for file in files if file.endswith((".model", ".far")) or BACKUP.search(file)}
    for file in sorted(ours):
        notice(f"{file}: not read: it is a model, an archive or a kept copy")
    if len(ours) == len(files):
        raise FstlearnError(f"{path}: the folder has no files")
    return sorted(set(files) - ours)


def input_files(path: StrPath) -> list[str]:
    """Without Hunspell's affix files, and of a CLDF dataset only the tables of words."""
    files = expand(path)
    if not os.path.isdir(path):
        return files
    from fstlearn.corpus.tables.cldf import word_tables

    datasets = {folder: word_tables(folder) for folder in set(map(os.path.dirname, files))}

    def describes(file: str) -> bool:
        folder, name = os.path.split(file)
        if datasets[folder]:
            return name not in datasets[folder]
        return file[-4:] == ".aff" and file[:-4] + ".dic" in files

    for file in filter(describes, files):
        notice(f"{file}: not read: it describes other files")
    return [file for file in files if not describes(file)]


def open_input(path: str, encoding: str | None) -> Source:
    """A Hunspell dictionary's encoding is named in the affix file beside it."""
    if encoding is None and ".dic" in path:
        from fstlearn.corpus.dictionaries.hunspell import stated_encoding

        encoding = stated_encoding(path)
    return Source(path, encoding)
