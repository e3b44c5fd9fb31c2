@echo off
rem Gives this user a Start menu entry and the .lithocube file type, with no administrator rights.
rem The program stays in this folder. Undo with uninstall.cmd.
setlocal
set "PROGRAM=%~dp0lithocube-window.exe"
set "CLASSES=HKCU\Software\Classes"
if not exist "%PROGRAM%" goto failed

reg add "%CLASSES%\.lithocube" /ve /d "Lithocube.Project" /f >nul || goto failed
reg add "%CLASSES%\Lithocube.Project" /ve /d "Lithocube project" /f >nul || goto failed
rem cmd.exe does not know \" as an escape. Expanding late keeps an ampersand in the path harmless.
setlocal EnableDelayedExpansion
reg add "%CLASSES%\Lithocube.Project\DefaultIcon" /ve /d "!PROGRAM!,0" /f >nul || goto failed
reg add "%CLASSES%\Lithocube.Project\shell\open\command" /ve /d "\"!PROGRAM!\" \"%%1\"" /f >nul || goto failed
endlocal
powershell -NoProfile -Command "$link = (New-Object -ComObject WScript.Shell).CreateShortcut((Join-Path $env:APPDATA 'Microsoft\Windows\Start Menu\Programs\Lithocube.lnk')); $link.TargetPath = $env:PROGRAM; $link.Save()" || goto failed

echo Lithocube is in the Start menu. Run this again if you move its folder.
pause
exit /b 0

:failed
echo Lithocube could not be registered. Run the copy of this script that is beside lithocube-window.exe.
pause
exit /b 1
