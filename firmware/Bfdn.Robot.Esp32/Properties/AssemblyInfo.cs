using System.Reflection;

[assembly: AssemblyTitle("Bfdn.Robot.Esp32")]
[assembly: AssemblyVersion("0.1.0.0")]
