"""Runs slow work off the GUI thread, with a progress bar and Cancel."""

from collections.abc import Callable

from PySide6.QtCore import QThread, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from gascalc_desktop.core.cancelling import CancelledError, cancellable
from gascalc_desktop.files.errors import FileError
from gascalc_desktop.studies.study import Progress, StudyError
from gascalc_desktop.ui.widgets.basics import across, button


class _Thread(QThread):
    def __init__(self, work: Callable[[Progress], object], parent: QWidget) -> None:
        super().__init__(parent)
        self._work = work
        self.done = 0.0
        self.result: object = None
        self.error: Exception | None = None

    def _progress(self, done: float) -> None:
        self.done = done
        if self.isInterruptionRequested():
            raise CancelledError

    def run(self) -> None:
        try:
            with cancellable(self.isInterruptionRequested):
                self.result = self._work(self._progress)
        except Exception as error:  # handed to the GUI thread, where it can be shown
            self.error = error


class Runner(QWidget):
    """It shows itself only when the work lasts long enough to notice."""

    finished = Signal(object)
    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._thread: _Thread | None = None
        self.bar = QProgressBar()
        self.bar.setAccessibleName("Progress")
        self.cancel_button = button("Cancel", self.cancel)
        self.setLayout(across(self.bar, self.cancel_button))
        self._timer = QTimer(self, interval=150)
        self._timer.timeout.connect(self._tick)
        self.hide()

    @property
    def is_running(self) -> bool:
        return self._thread is not None

    def start(self, work: Callable[[Progress], object]) -> None:
        """In place of any work that is still running."""
        self.stop()
        self._thread = thread = _Thread(work, self)
        thread.finished.connect(self._ended)
        self._timer.start()
        thread.start()

    def cancel(self) -> None:
        if self._thread is not None:
            self._thread.requestInterruption()

    def stop(self) -> None:
        """Cancels, waits, and says nothing of the outcome."""
        if self._thread is not None:
            self.cancel()
            self._thread.wait()
            self._release()

    def _tick(self) -> None:
        if self._thread is not None:
            self.bar.setValue(round(100 * self._thread.done))
            self.show()

    def _release(self) -> None:
        assert self._thread is not None
        self._thread.deleteLater()
        self._thread = None
        self._timer.stop()
        self.hide()

    def _ended(self) -> None:
        thread = self._thread
        if thread is None or self.sender() is not thread:
            return
        thread.wait()
        self._release()
        if thread.error is None:
            self.finished.emit(thread.result)
        elif isinstance(thread.error, CancelledError):
            self.failed.emit("Cancelled. Nothing was written.")
        elif isinstance(thread.error, StudyError | FileError):
            self.failed.emit(str(thread.error))
        else:
            raise thread.error
