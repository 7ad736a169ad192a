from installer.building import files_in


def make(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


def names_in(folder):
    return {path.relative_to(folder).as_posix() for path in files_in(folder)}
