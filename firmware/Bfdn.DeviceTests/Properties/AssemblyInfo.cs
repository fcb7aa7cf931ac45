using System.Reflection;

[assembly: AssemblyTitle("Bfdn.DeviceTests")]
[assembly: AssemblyVersion("0.1.0.0")]
