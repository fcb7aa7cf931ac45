using System.Reflection;

[assembly: AssemblyTitle("Bfdn.DeviceTests")]
[assembly: AssemblyVersion("0.3.0.0")]
