; gascalc-desktop.exe, which opens the window with the Python beside it.
!include common.nsh
!include FileFunc.nsh
VIAddVersionKey FileDescription "${TITLE}"
Icon "${PROGRAM}/gascalc.ico"
SilentInstall silent

Section
  IfFileExists "$EXEDIR\pythonw.exe" +3
    MessageBox MB_ICONSTOP "Extract the whole zip first, then start ${TITLE} from the new folder."
    Abort
  ${GetParameters} $0
  StrCpy $1 1
  ExecWait '"$EXEDIR\pythonw.exe" -m gascalc_desktop $0' $1
  SetErrorLevel $1
SectionEnd
