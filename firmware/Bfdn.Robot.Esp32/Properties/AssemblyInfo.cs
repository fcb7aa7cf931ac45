using System.Reflection;

[assembly: AssemblyTitle("Bfdn.Robot.Esp32")]
[assembly: AssemblyVersion("0.3.0.0")]
