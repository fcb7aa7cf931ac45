using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace Bfdn.MuJoCo;

/// <summary>One MuJoCo model and its state, through the C API. Units are metres, seconds, newtons and radians.</summary>
internal sealed unsafe partial class Engine : IDisposable
{
    public const string WhyMissing = "MuJoCo 2.2.2 for 64-bit Linux is missing; install Debian's libmujoco2.2.2";

    // The offsets in Data and Contact are those of this version's mjdata.h, so no other version may be loaded.
    private const string Library = "libmujoco.so.2.2.2";
    private const int GeomObject = 5;
    private const int WarningKinds = 8;

    // MuJoCo's loader keeps the last model in a global.
    private static readonly Lock Loader = new();

    private nint _model;
    private Data* _data;

    public Engine(string xml)
    {
        byte[] error = new byte[1000];
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, xml);
            lock (Loader)
            {
                _model = mj_loadXML(path, 0, error, error.Length);
            }
        }
        finally
        {
            File.Delete(path);
        }

        if (_model == 0)
        {
            throw new InvalidOperationException($"MuJoCo refused the model: {Encoding.UTF8.GetString(error).TrimEnd('\0')}");
        }

        _data = mj_makeData(_model);
    }

    public static bool IsInstalled { get; } = Environment.Is64BitProcess && NativeLibrary.TryLoad(Library, out _);

    public ReadOnlySpan<Contact> Contacts => new(_data->Contacts, _data->ContactCount);

    public ref double Position(int index) => ref _data->Positions[index];

    public ref double Velocity(int index) => ref _data->Velocities[index];

    /// <summary>A force or torque on one degree of freedom, which holds until it is set again.</summary>
    public ref double AppliedForce(int index) => ref _data->AppliedForces[index];

    public int FindGeom(string name) => mj_name2id(_model, GeomObject, name);

    public void MoveMocapBody(int index, Vector3 to) => ((Triple*)_data->MocapPositions)[index] = new Triple(to);

    public void Step()
    {
        mj_step(_model, _data);

        // MuJoCo only warns when it diverges or drops contacts, and goes on with a state that means nothing.
        for (int kind = 0; kind < WarningKinds; kind++)
        {
            if (_data->Warnings[(2 * kind) + 1] > 0)
            {
                throw new InvalidOperationException($"MuJoCo raised warning {kind} of mjtWarning.");
            }
        }
    }

    public double NormalForce(int contact)
    {
        double* wrench = stackalloc double[6];
        mj_contactForce(_model, _data, contact, wrench);
        return wrench[0];
    }

    /// <summary>The distance along a unit vector to the first geom of group 0, or a negative number if there is none.</summary>
    public double Cast(Vector3 from, Vector3 direction, out int geom)
    {
        byte* groups = stackalloc byte[] { 1, 0, 0, 0, 0, 0 };
        return mj_ray(_model, _data, new Triple(from), new Triple(direction), groups, withStatic: 1, excludedBody: -1, out geom);
    }

    public void Dispose()
    {
        mj_deleteData(_data);
        mj_deleteModel(_model);
        _data = null;
        _model = 0;
    }

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint mj_loadXML(string path, nint files, [Out] byte[] error, int errorSize);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int mj_name2id(nint model, int type, string name);

    [LibraryImport(Library)]
    private static partial Data* mj_makeData(nint model);

    [LibraryImport(Library)]
    private static partial void mj_step(nint model, Data* data);

    [LibraryImport(Library)]
    private static partial void mj_contactForce(nint model, Data* data, int contact, double* wrench);

    [LibraryImport(Library)]
    private static partial double mj_ray(
        nint model, Data* data, in Triple from, in Triple direction, byte* groups, byte withStatic, int excludedBody, out int geom);

    [LibraryImport(Library)]
    private static partial void mj_deleteData(Data* data);

    [LibraryImport(Library)]
    private static partial void mj_deleteModel(nint model);

    /// <summary>Some fields of mjContact.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 528)]
    internal struct Contact
    {
        [FieldOffset(8)] public Triple Point;
        [FieldOffset(508)] public int FirstGeom;
        [FieldOffset(512)] public int SecondGeom;

        public readonly bool Involves(int geom) => FirstGeom == geom || SecondGeom == geom;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal readonly struct Triple(Vector3 vector)
    {
        private readonly double _x = vector.X;
        private readonly double _y = vector.Y;
        private readonly double _z = vector.Z;

        public Vector3 ToVector() => new((float)_x, (float)_y, (float)_z);
    }

    /// <summary>Some fields of mjData.</summary>
    [StructLayout(LayoutKind.Explicit)]
    private struct Data
    {
        /// <summary>For each kind of warning, its last detail and its count.</summary>
        [FieldOffset(24)] public fixed int Warnings[2 * WarningKinds];
        [FieldOffset(40332)] public int ContactCount;
        [FieldOffset(40376)] public double* Positions;
        [FieldOffset(40384)] public double* Velocities;
        [FieldOffset(40416)] public double* AppliedForces;
        [FieldOffset(40432)] public double* MocapPositions;
        [FieldOffset(40752)] public Contact* Contacts;
    }
}
