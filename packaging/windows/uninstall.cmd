@echo off
rem Undoes install.cmd.
reg delete "HKCU\Software\Classes\.lithocube" /f >nul 2>&1
reg delete "HKCU\Software\Classes\Lithocube.Project" /f >nul 2>&1
del "%APPDATA%\Microsoft\Windows\Start Menu\Programs\Lithocube.lnk" 2>nul
echo Lithocube is out of the Start menu. Delete this folder to remove the program.
pause
