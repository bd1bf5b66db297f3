! The Fortran 2018 interface to pdnet. Compile this file with your program and link with -lpdnet.
!
! Each function has the name, meaning and result code of its C counterpart in pdnet.h, except:
! - Sizes are taken from the arrays, and the optional arguments come last.
! - Text goes in as ordinary strings, less trailing blanks, and comes out in allocatable ones.
! - Integer arrays may all have 32 bits, or all 64, so default integers serve whatever their size.
!   A result that does not fit 32 bits gives PDNET_OUT_OF_RANGE.
module pdnet_api
  use, intrinsic :: iso_c_binding, only: i32 => c_int32_t, i64 => c_int64_t, dp => c_double, &
    sp => c_float, c_char, c_size_t, c_ptr, c_funptr, c_null_char, c_null_ptr, c_null_funptr, &
    c_intptr_t, c_associated, c_f_pointer, c_funloc, c_loc
  implicit none (type, external)
  private

  public :: pdnet_create, pdnet_destroy, pdnet_message, pdnet_version, pdnet_statusname
  public :: pdnet, pdnet_real, pdnet_maxflow, pdnet_maxflow_real
  public :: pdnet_quadratic, pdnet_quadratic_real, pdnet_getquadratic, pdnet_getquadratic_real
  public :: pdnet_getroutes, pdnet_getroutes_real
  public :: pdnet_setstart, pdnet_setstart_real
  public :: pdnet_assign, pdnet_assign_batch, pdnet_transport, pdnet_transport_points, pdnet_getplan
  public :: pdnet_getduals, pdnet_getduals_real, pdnet_getdual_text
  public :: pdnet_getflows, pdnet_getflows_real, pdnet_getflow_text, pdnet_getcut, pdnet_getcycle
  public :: pdnet_getintinfo, pdnet_getdblinfo, pdnet_getstrinfo, pdnet_getallinfo
  public :: pdnet_setintparm, pdnet_setdblparm, pdnet_setstrparm
  public :: pdnet_getintparm, pdnet_getdblparm, pdnet_getstrparm
  public :: pdnet_parmname, pdnet_infoname, pdnet_describeparm, pdnet_describeinfo
  public :: pdnet_setlog, pdnet_setprogress, pdnet_log_callback, pdnet_progress_callback
  public :: pdnet_readfile, pdnet_getproblem, pdnet_getproblem_real, pdnet_solvefile
  public :: pdnet_readtext, pdnet_writesolution, pdnet_checksolution

  ! No bound or limit: the first in 64-bit data, the second in 32-bit data.
  integer(i64), parameter, public :: PDNET_INF = huge(0_i64)
  integer(i32), parameter, public :: PDNET_INF32 = huge(0_i32)

  integer(i32), parameter, public :: PDNET_OPTIMAL = 0
  integer(i32), parameter, public :: PDNET_INFEASIBLE = 1
  integer(i32), parameter, public :: PDNET_UNBOUNDED = 2
  integer(i32), parameter, public :: PDNET_UNBALANCED = 3
  integer(i32), parameter, public :: PDNET_ITERATION_LIMIT = 4
  integer(i32), parameter, public :: PDNET_TIME_LIMIT = 5
  integer(i32), parameter, public :: PDNET_INTERRUPTED = 6
  integer(i32), parameter, public :: PDNET_WRONG_SOLUTION = 7
  integer(i32), parameter, public :: PDNET_INVALID_ARGUMENT = -1
  integer(i32), parameter, public :: PDNET_OUT_OF_RANGE = -2
  integer(i32), parameter, public :: PDNET_OUT_OF_MEMORY = -3
  integer(i32), parameter, public :: PDNET_FILE_ERROR = -4
  integer(i32), parameter, public :: PDNET_NO_RESULT = -5
  integer(i32), parameter, public :: PDNET_INTERNAL_ERROR = -6

  integer(i32), parameter, public :: PDNET_WRITE_DUALS = 1
  integer(i32), parameter, public :: PDNET_WRITE_NONZERO = 2

  integer(i32), parameter, public :: PDNET_SQEUCLIDEAN = 0
  integer(i32), parameter, public :: PDNET_EUCLIDEAN = 1
  integer(i32), parameter, public :: PDNET_CITYBLOCK = 2

  integer(i64), parameter :: PDNET_TEXT_SIZE = 1024
  integer(i32), parameter :: PDNET_FLOAT64 = 0
  integer(i32), parameter :: PDNET_FLOAT32 = 1
  integer(i32), parameter :: PDNET_INT64 = 2
  integer(i32), parameter :: PDNET_INT32 = 3
  integer(i32), parameter :: PDNET_BY_COLUMNS = 4
  integer(i32), parameter :: PDNET_MAXIMIZE = 8

  abstract interface
    subroutine pdnet_log_callback(user, line)
      import :: c_ptr
      type(c_ptr), intent(in) :: user
      character(*), intent(in) :: line
    end subroutine

    ! Returns .true. to cancel.
    logical function pdnet_progress_callback(user, iterations, seconds, gap)
      import :: c_ptr, i64, dp
      type(c_ptr), intent(in) :: user
      integer(i64), intent(in) :: iterations
      real(dp), intent(in) :: seconds, gap
    end function
  end interface

  type :: solver_state
    type(c_ptr) :: handle = c_null_ptr
    character(100) :: fault = ''  ! the message, if it was this module that refused the last call
    procedure(pdnet_log_callback), pointer, nopass :: log => null()
    procedure(pdnet_progress_callback), pointer, nopass :: progress => null()
    type(c_ptr) :: log_user = c_null_ptr, progress_user = c_null_ptr
  end type

  ! A handle. As with a C pointer, a copy refers to the same solver.
  type, public :: pdnet_solver
    private
    type(solver_state), pointer :: state => null()
  end type

  ! A cost matrix as C takes it. One that is sparse has rank 1.
  type :: matrix
    type(c_ptr) :: address = c_null_ptr
    integer(i32) :: form = 0
    integer :: rank = 0
    integer(i64) :: entries = 0, rows = 0, columns = 0
  end type

  ! C takes 32-bit nodes with 64-bit data. The forms for other kinds convert, and call that one.
  interface pdnet
    module procedure solve_32, solve_64, solve_64_nodes_64
  end interface
  interface pdnet_real
    module procedure pdnet_real, real_nodes_64
  end interface
  interface pdnet_quadratic
    module procedure quadratic_32, quadratic_64, quadratic_64_nodes_64
  end interface
  interface pdnet_quadratic_real
    module procedure pdnet_quadratic_real, quadratic_real_nodes_64
  end interface
  interface pdnet_maxflow
    module procedure maxflow_32, maxflow_64, maxflow_64_nodes_64
  end interface
  interface pdnet_maxflow_real
    module procedure pdnet_maxflow_real, maxflow_real_nodes_64
  end interface
  interface pdnet_setstart
    module procedure setstart_64, setstart_32, setstart_y_32
  end interface
  interface pdnet_assign
    module procedure assign_float64, assign_float32, assign_int64, assign_int32
    module procedure assign_float64_32, assign_float32_32, assign_int64_32, assign_int32_32
    module procedure assign_float64_64, assign_float32_64, assign_int64_64, assign_int32_64
  end interface
  interface pdnet_assign_batch
    module procedure batch_float64, batch_float32, batch_int64, batch_int32
  end interface
  interface pdnet_transport
    module procedure transport_float64, transport_float32, transport_int64, transport_int32
    module procedure transport_float64_32, transport_float32_32
    module procedure transport_int64_32, transport_int32_32
    module procedure transport_float64_64, transport_float32_64
    module procedure transport_int64_64, transport_int32_64
  end interface
  interface pdnet_transport_points
    module procedure pdnet_transport_points, transport_points_64
  end interface
  interface pdnet_getplan
    module procedure pdnet_getplan, getplan_64
  end interface
  interface pdnet_getroutes
    module procedure pdnet_getroutes, getroutes_32, getroutes_64
  end interface
  interface pdnet_getroutes_real
    module procedure pdnet_getroutes_real, getroutes_real_32, getroutes_real_64
  end interface
  interface pdnet_getcut
    module procedure pdnet_getcut, getcut_64
  end interface
  interface pdnet_getcycle
    module procedure pdnet_getcycle, getcycle_64
  end interface
  interface pdnet_getproblem
    module procedure pdnet_getproblem, getproblem_32, getproblem_64
  end interface
  interface pdnet_getproblem_real
    module procedure pdnet_getproblem_real, getproblem_real_64
  end interface
  interface pdnet_getquadratic
    module procedure pdnet_getquadratic, getquadratic_32
  end interface
  interface pdnet_writesolution
    module procedure pdnet_writesolution, writesolution_64
  end interface
  interface pdnet_statusname
    module procedure pdnet_statusname, statusname_64
  end interface
  interface pdnet_getduals
    module procedure getduals_32, getduals_64
  end interface
  interface pdnet_getflows
    module procedure getflows_32, getflows_64
  end interface
  interface pdnet_getintinfo
    module procedure getintinfo_32, getintinfo_64
  end interface
  interface pdnet_setintparm
    module procedure setintparm_32, setintparm_64
  end interface
  interface pdnet_getintparm
    module procedure getintparm_32, getintparm_64
  end interface

  ! The shapes that pairs of C functions share.
  abstract interface
    integer(i32) function integers_getter(solver, length, values) bind(C)
      import
      type(c_ptr), value :: solver
      integer(i64), value :: length
      integer(i64), intent(inout) :: values(*)
    end function
    integer(i32) function members_getter(solver, length, members) bind(C)
      import
      type(c_ptr), value :: solver
      integer(i64), value :: length
      integer(i32), intent(inout) :: members(*)
    end function
    integer(i32) function integer_getter(solver, name, value) bind(C)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      integer(i64), intent(inout) :: value
    end function
    integer(i32) function number_text_getter(solver, number, length, text) bind(C)
      import
      type(c_ptr), value :: solver
      integer(i64), value :: number, length
      character(kind=c_char), intent(inout) :: text(*)
    end function
    integer(i32) function name_text_getter(solver, name, length, text) bind(C)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      integer(i64), value :: length
      character(kind=c_char), intent(inout) :: text(*)
    end function
    integer(i32) function field_text_getter(solver, name, field, length, text) bind(C)
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*), field(*)
      integer(i64), value :: length
      character(kind=c_char), intent(inout) :: text(*)
    end function
  end interface

  ! Pass these on, and never call them: from the second call of a procedure that is declared this
  ! way, gfortran 12 drops the attribute `value`.
  procedure(integers_getter), bind(C, name='pdnet_getduals') :: c_getduals
  procedure(integers_getter), bind(C, name='pdnet_getflows') :: c_getflows
  procedure(members_getter), bind(C, name='pdnet_getcut') :: c_getcut
  procedure(members_getter), bind(C, name='pdnet_getcycle') :: c_getcycle
  procedure(integer_getter), bind(C, name='pdnet_getintinfo') :: c_getintinfo
  procedure(integer_getter), bind(C, name='pdnet_getintparm') :: c_getintparm
  procedure(number_text_getter), bind(C, name='pdnet_getdual_text') :: c_getdual_text
  procedure(number_text_getter), bind(C, name='pdnet_getflow_text') :: c_getflow_text
  procedure(name_text_getter), bind(C, name='pdnet_getstrinfo') :: c_getstrinfo
  procedure(name_text_getter), bind(C, name='pdnet_getstrparm') :: c_getstrparm
  procedure(field_text_getter), bind(C, name='pdnet_describeinfo') :: c_describeinfo
  procedure(field_text_getter), bind(C, name='pdnet_describeparm') :: c_describeparm

  ! The C functions that are called directly.
  interface
    type(c_ptr) function c_create() bind(C, name='pdnet_create')
      import
    end function
    subroutine c_destroy(solver) bind(C, name='pdnet_destroy')
      import
      type(c_ptr), value :: solver
    end subroutine
    pure type(c_ptr) function c_message(solver) bind(C, name='pdnet_message')
      import
      type(c_ptr), value :: solver
    end function
    pure type(c_ptr) function c_version() bind(C, name='pdnet_version')
      import
    end function
    integer(i32) function c_solve(solver, nn, na, strn, endn, b, c, l, u, optflo) &
        bind(C, name='pdnet')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: nn, na
      integer(i32), intent(in) :: strn(*), endn(*)
      integer(i64), intent(in) :: b(*), c(*)
      integer(i64), intent(in), optional :: l(*), u(*)
      integer(i64), intent(inout) :: optflo(*)
    end function
    integer(i32) function c_solve_real(solver, nn, na, strn, endn, b, c, l, u, optflo) &
        bind(C, name='pdnet_real')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: nn, na
      integer(i32), intent(in) :: strn(*), endn(*)
      real(dp), intent(in) :: b(*), c(*)
      real(dp), intent(in), optional :: l(*), u(*)
      real(dp), intent(inout) :: optflo(*)
    end function
    integer(i32) function c_quadratic(solver, nn, na, strn, endn, b, c, q, l, u, &
        optflo) bind(C, name='pdnet_quadratic')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: nn, na
      integer(i32), intent(in) :: strn(*), endn(*)
      integer(i64), intent(in) :: b(*), c(*), q(*)
      integer(i64), intent(in), optional :: l(*), u(*)
      integer(i64), intent(inout) :: optflo(*)
    end function
    integer(i32) function c_getroutes(solver, count, length, origin, amount, start, &
        arcs, nodes) bind(C, name='pdnet_getroutes')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: count, length
      integer(i32), intent(inout) :: origin(*), arcs(*), nodes(*)
      integer(i64), intent(inout) :: amount(*)
      integer(i64), intent(inout) :: start(*)
    end function
    integer(i32) function c_getquadratic(solver, na, q) &
        bind(C, name='pdnet_getquadratic')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: na
      integer(i64), intent(inout) :: q(*)
    end function
    integer(i32) function c_quadratic_real(solver, nn, na, strn, endn, b, c, q, l, u, &
        optflo) bind(C, name='pdnet_quadratic_real')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: nn, na
      integer(i32), intent(in) :: strn(*), endn(*)
      real(dp), intent(in) :: b(*), c(*), q(*)
      real(dp), intent(in), optional :: l(*), u(*)
      real(dp), intent(inout) :: optflo(*)
    end function
    integer(i32) function c_getroutes_real(solver, count, length, origin, amount, start, &
        arcs, nodes) bind(C, name='pdnet_getroutes_real')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: count, length
      integer(i32), intent(inout) :: origin(*), arcs(*), nodes(*)
      real(dp), intent(inout) :: amount(*)
      integer(i64), intent(inout) :: start(*)
    end function
    integer(i32) function c_getquadratic_real(solver, na, q) &
        bind(C, name='pdnet_getquadratic_real')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: na
      real(dp), intent(inout) :: q(*)
    end function
    integer(i32) function c_maxflow(solver, nn, na, strn, endn, u, source, sink, optflo) &
        bind(C, name='pdnet_maxflow')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: nn, na, source, sink
      integer(i32), intent(in) :: strn(*), endn(*)
      integer(i64), intent(in) :: u(*)
      integer(i64), intent(inout) :: optflo(*)
    end function
    integer(i32) function c_maxflow_real(solver, nn, na, strn, endn, u, source, sink, optflo) &
        bind(C, name='pdnet_maxflow_real')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: nn, na, source, sink
      integer(i32), intent(in) :: strn(*), endn(*)
      real(dp), intent(in) :: u(*)
      real(dp), intent(inout) :: optflo(*)
    end function
    integer(i32) function c_setstart(solver, nn, na, flow, y) bind(C, name='pdnet_setstart')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: nn, na
      integer(i64), intent(in), optional :: flow(*), y(*)
    end function
    integer(i32) function c_setstart_real(solver, nn, na, flow, y) &
        bind(C, name='pdnet_setstart_real')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: nn, na
      real(dp), intent(in), optional :: flow(*), y(*)
    end function
    integer(i32) function c_assign(solver, nr, nc, form, cost, start, index, unmatched, match) &
        bind(C, name='pdnet_assign')
      import
      type(c_ptr), value :: solver, cost
      integer(i64), value :: nr, nc
      integer(i32), value :: form
      integer(i64), intent(in), optional :: start(*)
      integer(i32), intent(in), optional :: index(*)
      real(dp), intent(in), optional :: unmatched(*)
      integer(i32), intent(inout) :: match(*)
    end function
    integer(i32) function c_assign_batch(solver, count, nr, nc, form, cost, stride, unmatched, &
        pairs, rows, columns) bind(C, name='pdnet_assign_batch')
      import
      type(c_ptr), value :: solver, cost
      integer(i64), value :: count
      integer(i64), intent(in) :: nr(*), nc(*), stride(*)
      integer(i32), intent(in) :: form(*)
      real(dp), intent(in), optional :: unmatched(*)
      integer(i64), intent(inout) :: pairs(*)
      integer(i32), intent(inout) :: rows(*), columns(*)
    end function
    integer(i32) function c_transport(solver, nr, nc, form, cost, start, index, unmatched, &
        supply, demand, count) bind(C, name='pdnet_transport')
      import
      type(c_ptr), value :: solver, cost
      integer(i64), value :: nr, nc
      integer(i32), value :: form
      integer(i64), intent(in), optional :: start(*)
      integer(i32), intent(in), optional :: index(*)
      real(dp), intent(in), optional :: unmatched(*)
      real(dp), intent(in) :: supply(*), demand(*)
      integer(i64), intent(inout) :: count
    end function
    integer(i32) function c_transport_points(solver, nr, nc, nd, metric, x, y, unmatched, &
        supply, demand, count) bind(C, name='pdnet_transport_points')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: nr, nc, nd
      integer(i32), value :: metric
      real(dp), intent(in) :: x(*), y(*), supply(*), demand(*)
      real(dp), intent(in), optional :: unmatched(*)
      integer(i64), intent(inout) :: count
    end function
    integer(i32) function c_getplan(solver, count, rows, columns) bind(C, name='pdnet_getplan')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: count
      integer(i32), intent(inout) :: rows(*), columns(*)
    end function
    integer(i32) function c_setintparm(solver, name, value) bind(C, name='pdnet_setintparm')
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      integer(i64), value :: value
    end function
    integer(i32) function c_setdblparm(solver, name, value) bind(C, name='pdnet_setdblparm')
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      real(dp), value :: value
    end function
    integer(i32) function c_setstrparm(solver, name, value) bind(C, name='pdnet_setstrparm')
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*), value(*)
    end function
    integer(i32) function c_getproblem(solver, nn, na, strn, endn, b, c, l, u) &
        bind(C, name='pdnet_getproblem')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: nn, na
      integer(i32), intent(inout) :: strn(*), endn(*)
      integer(i64), intent(inout) :: b(*), c(*), l(*), u(*)
    end function
    integer(i32) function c_getproblem_real(solver, nn, na, strn, endn, b, c, l, u) &
        bind(C, name='pdnet_getproblem_real')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: nn, na
      integer(i32), intent(inout) :: strn(*), endn(*)
      real(dp), intent(inout) :: b(*), c(*), l(*), u(*)
    end function
    integer(i32) function c_solvefile(solver) bind(C, name='pdnet_solvefile')
      import
      type(c_ptr), value :: solver
    end function
    integer(i32) function c_writesolution(solver, path, options) &
        bind(C, name='pdnet_writesolution')
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: path(*)
      integer(i32), value :: options
    end function
    pure type(c_ptr) function c_statusname(number) bind(C, name='pdnet_statusname')
      import
      integer(i32), value :: number
    end function
    pure type(c_ptr) function c_parmname(number) bind(C, name='pdnet_parmname')
      import
      integer(i32), value :: number
    end function
    pure type(c_ptr) function c_infoname(number) bind(C, name='pdnet_infoname')
      import
      integer(i32), value :: number
    end function
    integer(i32) function c_getduals_real(solver, length, values) &
        bind(C, name='pdnet_getduals_real')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: length
      real(dp), intent(inout) :: values(*)
    end function
    integer(i32) function c_getflows_real(solver, length, values) &
        bind(C, name='pdnet_getflows_real')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: length
      real(dp), intent(inout) :: values(*)
    end function
    integer(i32) function c_getdblinfo(solver, name, value) bind(C, name='pdnet_getdblinfo')
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      real(dp), intent(inout) :: value
    end function
    integer(i32) function c_getallinfo(solver, length, text) bind(C, name='pdnet_getallinfo')
      import
      type(c_ptr), value :: solver
      integer(i64), value :: length
      character(kind=c_char), intent(inout) :: text(*)
    end function
    integer(i32) function c_getdblparm(solver, name, value) bind(C, name='pdnet_getdblparm')
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      real(dp), intent(inout) :: value
    end function
    integer(i32) function c_setlog(solver, callback, user) bind(C, name='pdnet_setlog')
      import
      type(c_ptr), value :: solver
      type(c_funptr), value :: callback
      type(c_ptr), value :: user
    end function
    integer(i32) function c_setprogress(solver, callback, user) bind(C, name='pdnet_setprogress')
      import
      type(c_ptr), value :: solver
      type(c_funptr), value :: callback
      type(c_ptr), value :: user
    end function
    integer(i32) function c_readfile(solver, path) bind(C, name='pdnet_readfile')
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(i32) function c_readtext(solver, text) bind(C, name='pdnet_readtext')
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: text(*)
    end function
    integer(i32) function c_checksolution(solver, path) bind(C, name='pdnet_checksolution')
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: path(*)
    end function
    pure integer(c_size_t) function c_strlen(text) bind(C, name='strlen')
      import
      type(c_ptr), value :: text
    end function
    pure subroutine c_memcpy(text, address, length) bind(C, name='memcpy')
      import
      character(kind=c_char), intent(out) :: text(*)
      type(c_ptr), value :: address
      integer(c_size_t), value :: length
    end subroutine
  end interface

contains

  ! ---- Text ----
  ! No function here has a result of deferred length: gfortran keeps that length in a static
  ! variable, which handles on separate threads would share.

  pure function c_string(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, c_char) :: c_string
    c_string = trim(text) // c_null_char
  end function

  pure integer function length_at(address)
    type(c_ptr), intent(in) :: address
    length_at = 0
    if (c_associated(address)) length_at = int(c_strlen(address))
  end function

  pure subroutine copy_from(address, text)
    type(c_ptr), intent(in) :: address
    character(*), intent(out) :: text
    if (len(text) > 0) call c_memcpy(text, address, len(text, c_size_t))
  end subroutine

  ! For a code or a choice. One that is too large stays invalid, and does not wrap to a valid one.
  pure integer(i32) function clamped(number)
    integer(i64), intent(in) :: number
    clamped = int(max(-int(huge(clamped), i64), min(number, int(huge(clamped), i64))), i32)
  end function

  ! ---- The handle ----

  ! If memory is short, every call on the result gives PDNET_INVALID_ARGUMENT.
  type(pdnet_solver) function pdnet_create() result(solver)
    integer :: failure
    allocate (solver%state, stat=failure)
    if (failure == 0) solver%state%handle = c_create()
  end function

  subroutine pdnet_destroy(solver)
    type(pdnet_solver), intent(inout) :: solver
    if (.not. associated(solver%state)) return
    call c_destroy(solver%state%handle)
    deallocate (solver%state)
  end subroutine

  ! The C handle for a new call, which makes the fault of the last one void.
  type(c_ptr) function handle(solver)
    type(pdnet_solver), intent(in) :: solver
    handle = c_null_ptr
    if (.not. associated(solver%state)) return
    solver%state%fault = ''
    handle = solver%state%handle
  end function

  integer(i32) function refuse(solver, code, fault)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in) :: code
    character(*), intent(in) :: fault
    if (associated(solver%state)) solver%state%fault = fault
    refuse = code
  end function

  pure integer function message_length(solver) result(length)
    type(pdnet_solver), intent(in) :: solver
    if (associated(solver%state)) then
      length = len_trim(solver%state%fault)
      if (length == 0) length = length_at(c_message(solver%state%handle))
    else
      length = length_at(c_message(c_null_ptr))
    end if
  end function

  pure function pdnet_message(solver) result(text)
    type(pdnet_solver), intent(in) :: solver
    character(message_length(solver)) :: text
    if (.not. associated(solver%state)) then
      call copy_from(c_message(c_null_ptr), text)
    else if (solver%state%fault == '') then
      call copy_from(c_message(solver%state%handle), text)
    else
      text = solver%state%fault
    end if
  end function

  pure function pdnet_version() result(text)
    character(length_at(c_version())) :: text
    call copy_from(c_version(), text)
  end function

  pure function pdnet_statusname(code) result(text)
    integer(i32), intent(in) :: code
    character(length_at(c_statusname(code))) :: text
    call copy_from(c_statusname(code), text)
  end function

  pure function statusname_64(code) result(text)
    integer(i64), intent(in) :: code
    character(length_at(c_statusname(clamped(code)))) :: text
    call copy_from(c_statusname(clamped(code)), text)
  end function

  ! ---- Integers of 32 bits ----

  integer(i32) function allocation_code(solver, failure) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer, intent(in) :: failure
    code = PDNET_OPTIMAL
    if (failure /= 0) code = refuse(solver, PDNET_OUT_OF_MEMORY, 'out of memory')
  end function

  ! Absent values leave the copy unallocated, which passes it on as absent too.
  subroutine widen(solver, values, wide, code, is_limit)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in), optional :: values(:)
    integer(i64), allocatable, intent(out) :: wide(:)
    integer(i32), intent(inout) :: code
    logical, intent(in), optional :: is_limit
    integer :: failure
    if (code /= PDNET_OPTIMAL .or. .not. present(values)) return
    allocate (wide(size(values)), stat=failure)
    code = allocation_code(solver, failure)
    if (code /= PDNET_OPTIMAL) return
    wide(:) = values
    if (present(is_limit)) where (abs(wide) == PDNET_INF32) wide = sign(PDNET_INF, wide)
  end subroutine

  subroutine narrow(solver, name, wide, values, code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(i64), intent(in) :: wide(:)
    integer(i32), intent(inout) :: values(:), code
    if (code /= PDNET_OPTIMAL) return
    if (any(wide > huge(values) .or. wide < -1_i64 - huge(values))) then
      code = refuse(solver, PDNET_OUT_OF_RANGE, name // ' does not fit in 32 bits')
    else
      values = int(wide, i32)
    end if
  end subroutine

  ! The reverse of `widen`.
  subroutine narrow_copy(solver, name, wide, values, code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(i64), intent(in), optional :: wide(:)
    integer(i32), allocatable, intent(out) :: values(:)
    integer(i32), intent(inout) :: code
    integer :: failure
    if (code /= PDNET_OPTIMAL .or. .not. present(wide)) return
    allocate (values(size(wide)), stat=failure)
    code = allocation_code(solver, failure)
    if (failure == 0) call narrow(solver, name, wide, values, code)
  end subroutine

  ! ---- Solving ----

  ! A solve that this module refuses must drop the last results too, as a refused C solve does.
  subroutine drop_results(solver)
    type(pdnet_solver), intent(in) :: solver
    integer(i32) :: nodes(0), ignored
    integer(i64) :: values(0), flow(0)
    if (.not. associated(solver%state)) return
    ignored = c_solve(solver%state%handle, -1_i64, 0_i64, nodes, nodes, values, values, optflo=flow)
  end subroutine

  ! Of an array of any type; 0 if it is absent.
  integer(i64) function length_of(values) result(length)
    type(*), intent(in), optional :: values(:)
    length = 0
    if (present(values)) length = size(values, kind=i64)
  end function

  ! Refuses a solve unless an earlier check has, or `name` has the number of `things` it needs.
  subroutine check_count(solver, name, things, count, needed, code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name, things
    integer(i64), intent(in) :: count, needed
    integer(i32), intent(inout) :: code
    character(100) :: fault
    if (code /= PDNET_OPTIMAL .or. count == needed) return
    write (fault, '(2a, i0, 3a, i0)') name, ' has ', count, ' ', things, ', but needs ', needed
    call drop_results(solver)
    code = refuse(solver, PDNET_INVALID_ARGUMENT, fault)
  end subroutine

  subroutine check_length(solver, name, values, needed, code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    type(*), intent(in), optional :: values(:)
    integer(i64), intent(in) :: needed
    integer(i32), intent(inout) :: code
    if (present(values)) call check_count(solver, name, 'entries', length_of(values), needed, code)
  end subroutine

  integer(i32) function check_arc_sizes(solver, strn, endn, c, optflo, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    type(*), intent(in) :: strn(:), endn(:), c(:), optflo(:)
    type(*), intent(in), optional :: l(:), u(:)
    character(*), parameter :: names(6) = [character(6) :: 'strn', 'endn', 'c', 'optflo', 'l', 'u']
    character(100) :: fault
    integer :: sizes(6), wrong
    sizes = [size(strn), size(endn), size(c), size(optflo), size(strn), size(strn)]
    if (present(l)) sizes(5) = size(l)
    if (present(u)) sizes(6) = size(u)
    code = PDNET_OPTIMAL
    wrong = findloc(sizes /= sizes(1), .true., dim=1)
    if (wrong == 0) return
    write (fault, '(2a, i0, a, i0)') trim(names(wrong)), ' has ', sizes(wrong), &
      ' entries, but strn has ', sizes(1)
    call drop_results(solver)
    code = refuse(solver, PDNET_INVALID_ARGUMENT, fault)
  end function

  integer(i32) function solve_64(solver, strn, endn, b, c, optflo, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in) :: strn(:), endn(:)
    integer(i64), intent(in) :: b(:), c(:)
    integer(i64), intent(inout) :: optflo(:)
    integer(i64), intent(in), optional :: l(:), u(:)
    code = check_arc_sizes(solver, strn, endn, c, optflo, l, u)
    if (code /= PDNET_OPTIMAL) return
    code = c_solve(handle(solver), length_of(b), length_of(c), strn, endn, b, c, l, u, optflo)
  end function

  integer(i32) function pdnet_real(solver, strn, endn, b, c, optflo, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in) :: strn(:), endn(:)
    real(dp), intent(in) :: b(:), c(:)
    real(dp), intent(inout) :: optflo(:)
    real(dp), intent(in), optional :: l(:), u(:)
    code = check_arc_sizes(solver, strn, endn, c, optflo, l, u)
    if (code /= PDNET_OPTIMAL) return
    code = c_solve_real(handle(solver), length_of(b), length_of(c), strn, endn, b, c, l, u, optflo)
  end function

  integer(i32) function quadratic_64(solver, strn, endn, b, c, q, optflo, l, u) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in) :: strn(:), endn(:)
    integer(i64), intent(in) :: b(:), c(:), q(:)
    integer(i64), intent(inout) :: optflo(:)
    integer(i64), intent(in), optional :: l(:), u(:)
    code = check_arc_sizes(solver, strn, endn, c, optflo, l, u)
    call check_length(solver, 'q', q, length_of(c), code)
    if (code /= PDNET_OPTIMAL) return
    code = c_quadratic(handle(solver), length_of(b), length_of(c), strn, endn, b, c, q, &
      l, u, optflo)
  end function

  integer(i32) function pdnet_quadratic_real(solver, strn, endn, b, c, q, optflo, l, u) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in) :: strn(:), endn(:)
    real(dp), intent(in) :: b(:), c(:), q(:)
    real(dp), intent(inout) :: optflo(:)
    real(dp), intent(in), optional :: l(:), u(:)
    code = check_arc_sizes(solver, strn, endn, c, optflo, l, u)
    call check_length(solver, 'q', q, length_of(c), code)
    if (code /= PDNET_OPTIMAL) return
    code = c_quadratic_real(handle(solver), length_of(b), length_of(c), strn, endn, b, c, q, &
      l, u, optflo)
  end function

  ! If the flow does not fit, the optimum stays in the handle for the 64-bit pdnet_getflows.
  integer(i32) function solve_widened(solver, strn, endn, b, c, optflo, l, u, q) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in) :: strn(:), endn(:), b(:), c(:)
    integer(i32), intent(inout) :: optflo(:)
    integer(i32), intent(in), optional :: l(:), u(:), q(:)
    integer(i64), allocatable :: supply(:), cost(:), lower(:), upper(:), quadratic(:), flow(:)
    integer :: failure
    allocate (flow(size(optflo)), stat=failure)
    code = allocation_code(solver, failure)
    call widen(solver, b, supply, code, is_limit=.true.)
    call widen(solver, c, cost, code)
    call widen(solver, l, lower, code, is_limit=.true.)
    call widen(solver, u, upper, code, is_limit=.true.)
    call widen(solver, q, quadratic, code)
    if (code /= PDNET_OPTIMAL) then
      call drop_results(solver)
    else if (present(q)) then
      code = quadratic_64(solver, strn, endn, supply, cost, quadratic, flow, lower, upper)
    else
      code = solve_64(solver, strn, endn, supply, cost, flow, lower, upper)
    end if
    if (code == PDNET_OPTIMAL) call narrow(solver, 'the flow', flow, optflo, code)
  end function

  integer(i32) function solve_32(solver, strn, endn, b, c, optflo, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in) :: strn(:), endn(:), b(:), c(:)
    integer(i32), intent(inout) :: optflo(:)
    integer(i32), intent(in), optional :: l(:), u(:)
    code = solve_widened(solver, strn, endn, b, c, optflo, l, u)
  end function

  integer(i32) function quadratic_32(solver, strn, endn, b, c, q, optflo, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in) :: strn(:), endn(:), b(:), c(:), q(:)
    integer(i32), intent(inout) :: optflo(:)
    integer(i32), intent(in), optional :: l(:), u(:)
    code = solve_widened(solver, strn, endn, b, c, optflo, l, u, q)
  end function

  integer(i32) function narrow_nodes(solver, strn, endn, tail, head) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(in) :: strn(:), endn(:)
    integer(i32), allocatable, intent(out) :: tail(:), head(:)
    code = PDNET_OPTIMAL
    call narrow_copy(solver, 'a node in strn', strn, tail, code)
    call narrow_copy(solver, 'a node in endn', endn, head, code)
    if (code /= PDNET_OPTIMAL) call drop_results(solver)
  end function

  integer(i32) function solve_64_nodes_64(solver, strn, endn, b, c, optflo, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(in) :: strn(:), endn(:), b(:), c(:)
    integer(i64), intent(inout) :: optflo(:)
    integer(i64), intent(in), optional :: l(:), u(:)
    integer(i32), allocatable :: tail(:), head(:)
    code = narrow_nodes(solver, strn, endn, tail, head)
    if (code == PDNET_OPTIMAL) code = solve_64(solver, tail, head, b, c, optflo, l, u)
  end function

  integer(i32) function real_nodes_64(solver, strn, endn, b, c, optflo, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(in) :: strn(:), endn(:)
    real(dp), intent(in) :: b(:), c(:)
    real(dp), intent(inout) :: optflo(:)
    real(dp), intent(in), optional :: l(:), u(:)
    integer(i32), allocatable :: tail(:), head(:)
    code = narrow_nodes(solver, strn, endn, tail, head)
    if (code == PDNET_OPTIMAL) code = pdnet_real(solver, tail, head, b, c, optflo, l, u)
  end function

  integer(i32) function quadratic_64_nodes_64(solver, strn, endn, b, c, q, optflo, l, u) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(in) :: strn(:), endn(:), b(:), c(:), q(:)
    integer(i64), intent(inout) :: optflo(:)
    integer(i64), intent(in), optional :: l(:), u(:)
    integer(i32), allocatable :: tail(:), head(:)
    code = narrow_nodes(solver, strn, endn, tail, head)
    if (code == PDNET_OPTIMAL) code = quadratic_64(solver, tail, head, b, c, q, optflo, l, u)
  end function

  integer(i32) function quadratic_real_nodes_64(solver, strn, endn, b, c, q, optflo, l, u) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(in) :: strn(:), endn(:)
    real(dp), intent(in) :: b(:), c(:), q(:)
    real(dp), intent(inout) :: optflo(:)
    real(dp), intent(in), optional :: l(:), u(:)
    integer(i32), allocatable :: tail(:), head(:)
    code = narrow_nodes(solver, strn, endn, tail, head)
    if (code == PDNET_OPTIMAL) code = pdnet_quadratic_real(solver, tail, head, b, c, q, optflo, l, &
      u)
  end function

  integer(i32) function maxflow_64(solver, nn, strn, endn, u, source, sink, optflo) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer, intent(in) :: nn, source, sink
    integer(i32), intent(in) :: strn(:), endn(:)
    integer(i64), intent(in) :: u(:)
    integer(i64), intent(inout) :: optflo(:)
    code = check_arc_sizes(solver, strn, endn, strn, optflo, u=u)
    if (code /= PDNET_OPTIMAL) return
    code = c_maxflow(handle(solver), int(nn, i64), length_of(u), strn, endn, u, &
      int(source, i64), int(sink, i64), optflo)
  end function

  integer(i32) function pdnet_maxflow_real(solver, nn, strn, endn, u, source, sink, optflo) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer, intent(in) :: nn, source, sink
    integer(i32), intent(in) :: strn(:), endn(:)
    real(dp), intent(in) :: u(:)
    real(dp), intent(inout) :: optflo(:)
    code = check_arc_sizes(solver, strn, endn, strn, optflo, u=u)
    if (code /= PDNET_OPTIMAL) return
    code = c_maxflow_real(handle(solver), int(nn, i64), length_of(u), strn, endn, u, &
      int(source, i64), int(sink, i64), optflo)
  end function

  integer(i32) function maxflow_32(solver, nn, strn, endn, u, source, sink, optflo) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer, intent(in) :: nn, source, sink
    integer(i32), intent(in) :: strn(:), endn(:), u(:)
    integer(i32), intent(inout) :: optflo(:)
    integer(i64), allocatable :: upper(:), flow(:)
    integer :: failure
    allocate (flow(size(optflo)), stat=failure)
    code = allocation_code(solver, failure)
    call widen(solver, u, upper, code, is_limit=.true.)
    if (code == PDNET_OPTIMAL) then
      code = maxflow_64(solver, nn, strn, endn, upper, source, sink, flow)
      call narrow(solver, 'the flow', flow, optflo, code)
    else
      call drop_results(solver)
    end if
  end function

  integer(i32) function maxflow_64_nodes_64(solver, nn, strn, endn, u, source, sink, optflo) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer, intent(in) :: nn, source, sink
    integer(i64), intent(in) :: strn(:), endn(:), u(:)
    integer(i64), intent(inout) :: optflo(:)
    integer(i32), allocatable :: tail(:), head(:)
    code = narrow_nodes(solver, strn, endn, tail, head)
    if (code == PDNET_OPTIMAL) code = maxflow_64(solver, nn, tail, head, u, source, sink, optflo)
  end function

  integer(i32) function maxflow_real_nodes_64(solver, nn, strn, endn, u, source, sink, optflo) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer, intent(in) :: nn, source, sink
    integer(i64), intent(in) :: strn(:), endn(:)
    real(dp), intent(in) :: u(:)
    real(dp), intent(inout) :: optflo(:)
    integer(i32), allocatable :: tail(:), head(:)
    code = narrow_nodes(solver, strn, endn, tail, head)
    if (code == PDNET_OPTIMAL) code = pdnet_maxflow_real(solver, nn, tail, head, u, source, sink, &
      optflo)
  end function

  integer(i32) function setstart_64(solver, flow, y) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(in), optional :: flow(:), y(:)
    code = c_setstart(handle(solver), length_of(y), length_of(flow), flow, y)
  end function

  integer(i32) function pdnet_setstart_real(solver, flow, y) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in), optional :: flow(:), y(:)
    code = c_setstart_real(handle(solver), length_of(y), length_of(flow), flow, y)
  end function

  integer(i32) function setstart_32(solver, flow, y) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in) :: flow(:)
    integer(i32), intent(in), optional :: y(:)
    integer(i64), allocatable :: wide_flow(:), wide_y(:)
    code = PDNET_OPTIMAL
    call widen(solver, flow, wide_flow, code)
    call widen(solver, y, wide_y, code)
    if (code == PDNET_OPTIMAL) code = setstart_64(solver, wide_flow, wide_y)
  end function

  ! For `y=` alone. Only the kind of `flow` sets it apart from setstart_32.
  integer(i32) function setstart_y_32(solver, flow, y) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(in), optional :: flow(:)
    integer(i32), intent(in) :: y(:)
    integer(i64), allocatable :: wide_y(:)
    code = PDNET_OPTIMAL
    call widen(solver, y, wide_y, code)
    if (code == PDNET_OPTIMAL) code = setstart_64(solver, flow, wide_y)
  end function

  ! ---- Assignment and transport ----
  ! A dense matrix is cost(rows, columns). A sparse one is cost(:), `start` and `index`, by columns.

  type(matrix) function matrix_of(cost, form, maximize) result(view)
    type(*), intent(in), target :: cost(..)
    integer(i32), intent(in) :: form
    logical, intent(in), optional :: maximize
    view%form = form + PDNET_BY_COLUMNS
    if (present(maximize)) view%form = view%form + merge(PDNET_MAXIMIZE, 0_i32, maximize)
    view%rank = rank(cost)
    view%entries = size(cost, kind=i64)
    if (view%entries > 0) view%address = c_loc(cost)
    if (view%rank /= 2) return
    view%rows = size(cost, 1, i64)
    view%columns = size(cost, 2, i64)
  end function

  integer(i32) function check_matrix(solver, cost, nr, nc, unmatched, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    type(matrix), intent(in) :: cost
    integer(i64), intent(in) :: nr, nc
    real(dp), intent(in), optional :: unmatched(:)
    integer(i64), intent(in), optional :: start(:)
    integer(i32), intent(in), optional :: index(:)
    integer(i64) :: base
    code = getintparm_64(solver, 'index_base', base)
    call check_count(solver, 'cost', 'dimensions', int(cost%rank, i64), &
      merge(1_i64, 2_i64, present(start)), code)
    call check_length(solver, 'unmatched', unmatched, nr + nc, code)
    if (present(start)) then
      call check_length(solver, 'start', start, nc + 1, code)
      if (code /= PDNET_OPTIMAL) return
      call check_count(solver, 'cost', 'entries', cost%entries, start(nc + 1) - base, code)
      call check_count(solver, 'index', 'entries', length_of(index), cost%entries, code)
    else
      call check_count(solver, 'cost', 'rows', cost%rows, nr, code)
      call check_count(solver, 'cost', 'columns', cost%columns, nc, code)
    end if
  end function

  integer(i32) function assign_any(solver, cost, match, unmatched, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    type(matrix), intent(in) :: cost
    integer(i32), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    integer(i64), intent(in), optional :: start(:)
    integer(i32), intent(in), optional :: index(:)
    integer(i64) :: nr, nc
    nr = length_of(match)
    nc = merge(max(length_of(start) - 1, 0_i64), cost%columns, present(start))
    code = check_matrix(solver, cost, nr, nc, unmatched, start, index)
    if (code /= PDNET_OPTIMAL) return
    code = c_assign(handle(solver), nr, nc, cost%form, cost%address, start, index, unmatched, match)
  end function

  integer(i32) function transport_any(solver, supply, demand, cost, count, unmatched, start, &
      index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    type(matrix), intent(in) :: cost
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    integer(i64), intent(in), optional :: start(:)
    integer(i32), intent(in), optional :: index(:)
    integer(i64) :: nr, nc, pairs
    nr = length_of(supply)
    nc = length_of(demand)
    code = check_matrix(solver, cost, nr, nc, unmatched, start, index)
    if (code /= PDNET_OPTIMAL) return
    code = c_transport(handle(solver), nr, nc, cost%form, cost%address, start, index, unmatched, &
      supply, demand, pairs)
    if (code == PDNET_OPTIMAL) count = int(pairs)
  end function

  integer(i32) function assign_any_32(solver, cost, match, unmatched, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    type(matrix), intent(in) :: cost
    integer(i32), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    integer(i32), intent(in) :: start(:), index(:)
    integer(i64), allocatable :: wide_start(:)
    code = PDNET_OPTIMAL
    call widen(solver, start, wide_start, code)
    if (code == PDNET_OPTIMAL) then
      code = assign_any(solver, cost, match, unmatched, wide_start, index)
    else
      call drop_results(solver)
    end if
  end function

  integer(i32) function assign_any_64(solver, cost, match, unmatched, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    type(matrix), intent(in) :: cost
    integer(i64), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    integer(i64), intent(in), optional :: start(:), index(:)
    integer(i32), allocatable :: rows(:), columns(:)
    integer :: failure
    allocate (columns(size(match)), stat=failure)
    code = allocation_code(solver, failure)
    call narrow_copy(solver, 'a row in index', index, rows, code)
    if (code == PDNET_OPTIMAL) then
      code = assign_any(solver, cost, columns, unmatched, start, rows)
      if (code == PDNET_OPTIMAL) match = columns
    else
      call drop_results(solver)
    end if
  end function

  integer(i32) function transport_any_32(solver, supply, demand, cost, count, unmatched, start, &
      index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    type(matrix), intent(in) :: cost
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    integer(i32), intent(in) :: start(:), index(:)
    integer(i64), allocatable :: wide_start(:)
    code = PDNET_OPTIMAL
    call widen(solver, start, wide_start, code)
    if (code == PDNET_OPTIMAL) then
      code = transport_any(solver, supply, demand, cost, count, unmatched, wide_start, index)
    else
      call drop_results(solver)
    end if
  end function

  integer(i32) function transport_any_64(solver, supply, demand, cost, count, unmatched, start, &
      index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    type(matrix), intent(in) :: cost
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    integer(i64), intent(in) :: start(:), index(:)
    integer(i32), allocatable :: rows(:)
    code = PDNET_OPTIMAL
    call narrow_copy(solver, 'a row in index', index, rows, code)
    if (code == PDNET_OPTIMAL) then
      code = transport_any(solver, supply, demand, cost, count, unmatched, start, rows)
    else
      call drop_results(solver)
    end if
  end function

  ! Matrix k is cost(:rows(k), :columns(k), k). Each entry has so many bytes.
  integer(i32) function batch_any(solver, cost, extent, bytes, match, unmatched, rows, columns) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    type(matrix), intent(in) :: cost
    integer(i64), intent(in) :: extent(3)
    integer, intent(in) :: bytes
    integer, intent(inout) :: match(:, :)
    real(dp), intent(in), optional :: unmatched(:)
    integer, intent(in), optional :: rows(:), columns(:)
    integer(i64), allocatable :: nr(:), nc(:), stride(:, :), pairs(:)
    integer(i32), allocatable :: form(:), row(:), column(:)
    type(c_ptr), allocatable, target :: address(:)
    integer(i64) :: count, most, base, k, pair, first
    integer :: failure(8)
    count = extent(3)
    most = count * minval(extent(:2))
    ! In one statement, gfortran takes the later arrays for uninitialised.
    allocate (nr(count), stat=failure(1))
    allocate (nc(count), stat=failure(2))
    allocate (stride(2, count), stat=failure(3))
    allocate (pairs(count), stat=failure(4))
    allocate (form(count), stat=failure(5))
    allocate (address(count + 1), stat=failure(6))
    allocate (row(most), stat=failure(7))
    allocate (column(most), stat=failure(8))
    code = allocation_code(solver, maxval(abs(failure)))
    if (code == PDNET_OPTIMAL) code = getintparm_64(solver, 'index_base', base)
    call check_count(solver, 'match', 'rows', size(match, 1, i64), extent(1), code)
    call check_count(solver, 'match', 'columns', size(match, 2, i64), count, code)
    call check_length(solver, 'unmatched', unmatched, count, code)
    call check_length(solver, 'rows', rows, count, code)
    call check_length(solver, 'columns', columns, count, code)
    if (code /= PDNET_OPTIMAL) return
    nr = extent(1)
    nc = extent(2)
    if (present(rows)) nr = rows
    if (present(columns)) nc = columns
    if (any(nr > extent(1) .or. nc > extent(2))) then
      code = refuse(solver, PDNET_INVALID_ARGUMENT, 'rows or columns go beyond the shape of cost')
      call drop_results(solver)
      return
    end if
    form = cost%form
    stride(1, :) = 1
    stride(2, :) = extent(1)
    do k = 1, count
      address(k) = transfer(transfer(cost%address, 0_c_intptr_t) + &
        int((k - 1) * extent(1) * extent(2) * bytes, c_intptr_t), c_null_ptr)
    end do
    code = c_assign_batch(handle(solver), count, nr, nc, form, c_loc(address), stride, unmatched, &
      pairs, row, column)
    if (code /= PDNET_OPTIMAL) return
    match = int(base) - 1
    first = 0
    do k = 1, count
      do pair = first + 1, first + pairs(k)
        match(row(pair) - base + 1, k) = column(pair)
      end do
      first = first + pairs(k)
    end do
  end function

  ! Standard Fortran needs a function for each type of cost and each kind of the other integers.

  integer(i32) function batch_float64(solver, cost, match, unmatched, maximize, rows, columns) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in), contiguous, target :: cost(:, :, :)
    integer, intent(inout) :: match(:, :)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer, intent(in), optional :: rows(:), columns(:)
    code = batch_any(solver, matrix_of(cost, PDNET_FLOAT64, maximize), shape(cost, i64), 8, match, &
      unmatched, rows, columns)
  end function

  integer(i32) function batch_float32(solver, cost, match, unmatched, maximize, rows, columns) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    real(sp), intent(in), contiguous, target :: cost(:, :, :)
    integer, intent(inout) :: match(:, :)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer, intent(in), optional :: rows(:), columns(:)
    code = batch_any(solver, matrix_of(cost, PDNET_FLOAT32, maximize), shape(cost, i64), 4, match, &
      unmatched, rows, columns)
  end function

  integer(i32) function batch_int64(solver, cost, match, unmatched, maximize, rows, columns) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(in), contiguous, target :: cost(:, :, :)
    integer, intent(inout) :: match(:, :)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer, intent(in), optional :: rows(:), columns(:)
    code = batch_any(solver, matrix_of(cost, PDNET_INT64, maximize), shape(cost, i64), 8, match, &
      unmatched, rows, columns)
  end function

  integer(i32) function batch_int32(solver, cost, match, unmatched, maximize, rows, columns) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in), contiguous, target :: cost(:, :, :)
    integer, intent(inout) :: match(:, :)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer, intent(in), optional :: rows(:), columns(:)
    code = batch_any(solver, matrix_of(cost, PDNET_INT32, maximize), shape(cost, i64), 4, match, &
      unmatched, rows, columns)
  end function

  integer(i32) function assign_float64(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in), contiguous, target :: cost(..)
    integer(i32), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:)
    integer(i32), intent(in), optional :: index(:)
    code = assign_any(solver, matrix_of(cost, PDNET_FLOAT64, maximize), match, unmatched, start, &
      index)
  end function

  integer(i32) function assign_float32(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    real(sp), intent(in), contiguous, target :: cost(..)
    integer(i32), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:)
    integer(i32), intent(in), optional :: index(:)
    code = assign_any(solver, matrix_of(cost, PDNET_FLOAT32, maximize), match, unmatched, start, &
      index)
  end function

  integer(i32) function assign_int64(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(in), contiguous, target :: cost(..)
    integer(i32), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:)
    integer(i32), intent(in), optional :: index(:)
    code = assign_any(solver, matrix_of(cost, PDNET_INT64, maximize), match, unmatched, start, &
      index)
  end function

  integer(i32) function assign_int32(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in), contiguous, target :: cost(..)
    integer(i32), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:)
    integer(i32), intent(in), optional :: index(:)
    code = assign_any(solver, matrix_of(cost, PDNET_INT32, maximize), match, unmatched, start, &
      index)
  end function

  integer(i32) function assign_float64_32(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in), contiguous, target :: cost(..)
    integer(i32), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i32), intent(in) :: start(:), index(:)
    code = assign_any_32(solver, matrix_of(cost, PDNET_FLOAT64, maximize), match, unmatched, &
      start, index)
  end function

  integer(i32) function assign_float32_32(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    real(sp), intent(in), contiguous, target :: cost(..)
    integer(i32), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i32), intent(in) :: start(:), index(:)
    code = assign_any_32(solver, matrix_of(cost, PDNET_FLOAT32, maximize), match, unmatched, &
      start, index)
  end function

  integer(i32) function assign_int64_32(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(in), contiguous, target :: cost(..)
    integer(i32), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i32), intent(in) :: start(:), index(:)
    code = assign_any_32(solver, matrix_of(cost, PDNET_INT64, maximize), match, unmatched, start, &
      index)
  end function

  integer(i32) function assign_int32_32(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in), contiguous, target :: cost(..)
    integer(i32), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i32), intent(in) :: start(:), index(:)
    code = assign_any_32(solver, matrix_of(cost, PDNET_INT32, maximize), match, unmatched, start, &
      index)
  end function

  integer(i32) function assign_float64_64(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in), contiguous, target :: cost(..)
    integer(i64), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:), index(:)
    code = assign_any_64(solver, matrix_of(cost, PDNET_FLOAT64, maximize), match, unmatched, &
      start, index)
  end function

  integer(i32) function assign_float32_64(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    real(sp), intent(in), contiguous, target :: cost(..)
    integer(i64), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:), index(:)
    code = assign_any_64(solver, matrix_of(cost, PDNET_FLOAT32, maximize), match, unmatched, &
      start, index)
  end function

  integer(i32) function assign_int64_64(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(in), contiguous, target :: cost(..)
    integer(i64), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:), index(:)
    code = assign_any_64(solver, matrix_of(cost, PDNET_INT64, maximize), match, unmatched, start, &
      index)
  end function

  integer(i32) function assign_int32_64(solver, cost, match, unmatched, maximize, start, index) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(in), contiguous, target :: cost(..)
    integer(i64), intent(inout) :: match(:)
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:), index(:)
    code = assign_any_64(solver, matrix_of(cost, PDNET_INT32, maximize), match, unmatched, start, &
      index)
  end function

  integer(i32) function transport_float64(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    real(dp), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:)
    integer(i32), intent(in), optional :: index(:)
    code = transport_any(solver, supply, demand, matrix_of(cost, PDNET_FLOAT64, maximize), count, &
      unmatched, start, index)
  end function

  integer(i32) function transport_float32(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    real(sp), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:)
    integer(i32), intent(in), optional :: index(:)
    code = transport_any(solver, supply, demand, matrix_of(cost, PDNET_FLOAT32, maximize), count, &
      unmatched, start, index)
  end function

  integer(i32) function transport_int64(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    integer(i64), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:)
    integer(i32), intent(in), optional :: index(:)
    code = transport_any(solver, supply, demand, matrix_of(cost, PDNET_INT64, maximize), count, &
      unmatched, start, index)
  end function

  integer(i32) function transport_int32(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    integer(i32), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in), optional :: start(:)
    integer(i32), intent(in), optional :: index(:)
    code = transport_any(solver, supply, demand, matrix_of(cost, PDNET_INT32, maximize), count, &
      unmatched, start, index)
  end function

  integer(i32) function transport_float64_32(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    real(dp), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i32), intent(in) :: start(:), index(:)
    code = transport_any_32(solver, supply, demand, matrix_of(cost, PDNET_FLOAT64, maximize), &
      count, unmatched, start, index)
  end function

  integer(i32) function transport_float32_32(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    real(sp), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i32), intent(in) :: start(:), index(:)
    code = transport_any_32(solver, supply, demand, matrix_of(cost, PDNET_FLOAT32, maximize), &
      count, unmatched, start, index)
  end function

  integer(i32) function transport_int64_32(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    integer(i64), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i32), intent(in) :: start(:), index(:)
    code = transport_any_32(solver, supply, demand, matrix_of(cost, PDNET_INT64, maximize), count, &
      unmatched, start, index)
  end function

  integer(i32) function transport_int32_32(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    integer(i32), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i32), intent(in) :: start(:), index(:)
    code = transport_any_32(solver, supply, demand, matrix_of(cost, PDNET_INT32, maximize), count, &
      unmatched, start, index)
  end function

  integer(i32) function transport_float64_64(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    real(dp), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in) :: start(:), index(:)
    code = transport_any_64(solver, supply, demand, matrix_of(cost, PDNET_FLOAT64, maximize), &
      count, unmatched, start, index)
  end function

  integer(i32) function transport_float32_64(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    real(sp), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in) :: start(:), index(:)
    code = transport_any_64(solver, supply, demand, matrix_of(cost, PDNET_FLOAT32, maximize), &
      count, unmatched, start, index)
  end function

  integer(i32) function transport_int64_64(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    integer(i64), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in) :: start(:), index(:)
    code = transport_any_64(solver, supply, demand, matrix_of(cost, PDNET_INT64, maximize), count, &
      unmatched, start, index)
  end function

  integer(i32) function transport_int32_64(solver, supply, demand, cost, count, unmatched, &
      maximize, start, index) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:)
    integer(i32), intent(in), contiguous, target :: cost(..)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    logical, intent(in), optional :: maximize
    integer(i64), intent(in) :: start(:), index(:)
    code = transport_any_64(solver, supply, demand, matrix_of(cost, PDNET_INT32, maximize), count, &
      unmatched, start, index)
  end function

  ! Each column of x and y is a point.
  integer(i32) function pdnet_transport_points(solver, supply, demand, x, y, count, unmatched, &
      metric) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:), x(:, :), y(:, :)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    integer(i32), intent(in), optional :: metric
    integer(i64) :: nr, nc, nd, pairs
    integer(i32) :: chosen
    nr = length_of(supply)
    nc = length_of(demand)
    nd = size(x, 1, i64)
    chosen = PDNET_SQEUCLIDEAN
    if (present(metric)) chosen = metric
    code = PDNET_OPTIMAL
    call check_count(solver, 'x', 'points', size(x, 2, i64), nr, code)
    call check_count(solver, 'y', 'points', size(y, 2, i64), nc, code)
    call check_count(solver, 'y', 'coordinates', size(y, 1, i64), nd, code)
    call check_length(solver, 'unmatched', unmatched, nr + nc, code)
    if (code /= PDNET_OPTIMAL) return
    code = c_transport_points(handle(solver), nr, nc, nd, chosen, x, y, unmatched, supply, demand, &
      pairs)
    if (code == PDNET_OPTIMAL) count = int(pairs)
  end function

  integer(i32) function transport_points_64(solver, supply, demand, x, y, count, unmatched, &
      metric) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(in) :: supply(:), demand(:), x(:, :), y(:, :)
    integer, intent(inout) :: count
    real(dp), intent(in), optional :: unmatched(:)
    integer(i64), intent(in) :: metric
    code = pdnet_transport_points(solver, supply, demand, x, y, count, unmatched, clamped(metric))
  end function

  integer(i32) function pdnet_getplan(solver, count, rows, columns) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer, intent(in) :: count
    integer(i32), allocatable, intent(out) :: rows(:), columns(:)
    integer :: failure
    allocate (rows(count), columns(count), stat=failure)
    code = allocation_code(solver, failure)
    if (code == PDNET_OPTIMAL) code = c_getplan(handle(solver), int(count, i64), rows, columns)
  end function

  integer(i32) function getplan_64(solver, count, rows, columns) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer, intent(in) :: count
    integer(i64), allocatable, intent(out) :: rows(:), columns(:)
    integer(i32), allocatable :: rows_32(:), columns_32(:)
    code = pdnet_getplan(solver, count, rows_32, columns_32)
    call widen(solver, rows_32, rows, code)
    call widen(solver, columns_32, columns, code)
  end function

  ! ---- One body for each shape of getter ----

  integer(i32) function get_integers(solver, getter, values) result(code)
    type(pdnet_solver), intent(in) :: solver
    procedure(integers_getter) :: getter
    integer(i64), intent(inout) :: values(:)
    code = getter(handle(solver), size(values, kind=i64), values)
  end function

  integer(i32) function get_narrowed(solver, getter, name, values) result(code)
    type(pdnet_solver), intent(in) :: solver
    procedure(integers_getter) :: getter
    character(*), intent(in) :: name
    integer(i32), intent(inout) :: values(:)
    integer(i64), allocatable :: wide(:)
    integer :: failure
    allocate (wide(size(values)), stat=failure)
    code = allocation_code(solver, failure)
    if (code /= PDNET_OPTIMAL) return
    code = get_integers(solver, getter, wide)
    call narrow(solver, name, wide, values, code)
  end function

  integer(i32) function get_members(solver, getter, count_name, members) result(code)
    type(pdnet_solver), intent(in) :: solver
    procedure(members_getter) :: getter
    character(*), intent(in) :: count_name
    integer(i32), allocatable, intent(out) :: members(:)
    integer(i64) :: length
    integer :: failure
    code = getintinfo_64(solver, count_name, length)
    if (code /= PDNET_OPTIMAL) return
    allocate (members(length), stat=failure)
    code = allocation_code(solver, failure)
    if (code == PDNET_OPTIMAL) code = getter(handle(solver), length, members)
  end function

  integer(i32) function get_integer(solver, getter, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    procedure(integer_getter) :: getter
    character(*), intent(in) :: name
    integer(i64), intent(inout) :: value
    code = getter(handle(solver), c_string(name), value)
  end function

  integer(i32) function get_narrowed_scalar(solver, getter, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    procedure(integer_getter) :: getter
    character(*), intent(in) :: name
    integer(i32), intent(inout) :: value
    integer(i64) :: wide
    integer(i32) :: narrowed(1)
    code = get_integer(solver, getter, name, wide)
    call narrow(solver, trim(name), [wide], narrowed, code)
    if (code == PDNET_OPTIMAL) value = narrowed(1)
  end function

  subroutine take_text(code, buffer, text)
    integer(i32), intent(in) :: code
    character(*), intent(in) :: buffer
    character(:), allocatable, intent(out) :: text
    text = ''
    if (code == PDNET_OPTIMAL) text = buffer(:index(buffer, c_null_char) - 1)
  end subroutine

  integer(i32) function get_number_text(solver, getter, number, text) result(code)
    type(pdnet_solver), intent(in) :: solver
    procedure(number_text_getter) :: getter
    integer, intent(in) :: number
    character(:), allocatable, intent(out) :: text
    character(PDNET_TEXT_SIZE, c_char) :: buffer
    code = getter(handle(solver), int(number, i64), PDNET_TEXT_SIZE, buffer)
    call take_text(code, buffer, text)
  end function

  integer(i32) function get_name_text(solver, getter, name, text) result(code)
    type(pdnet_solver), intent(in) :: solver
    procedure(name_text_getter) :: getter
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: text
    character(PDNET_TEXT_SIZE, c_char) :: buffer
    code = getter(handle(solver), c_string(name), PDNET_TEXT_SIZE, buffer)
    call take_text(code, buffer, text)
  end function

  integer(i32) function get_field_text(solver, getter, name, field, text) result(code)
    type(pdnet_solver), intent(in) :: solver
    procedure(field_text_getter) :: getter
    character(*), intent(in) :: name, field
    character(:), allocatable, intent(out) :: text
    character(PDNET_TEXT_SIZE, c_char) :: buffer
    code = getter(handle(solver), c_string(name), c_string(field), PDNET_TEXT_SIZE, buffer)
    call take_text(code, buffer, text)
  end function

  ! ---- Results ----

  integer(i32) function getduals_32(solver, y) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(inout) :: y(:)
    code = get_narrowed(solver, c_getduals, 'a potential', y)
  end function

  integer(i32) function getduals_64(solver, y) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(inout) :: y(:)
    code = get_integers(solver, c_getduals, y)
  end function

  integer(i32) function pdnet_getduals_real(solver, y) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(inout) :: y(:)
    code = c_getduals_real(handle(solver), size(y, kind=i64), y)
  end function

  integer(i32) function pdnet_getdual_text(solver, node, text) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer, intent(in) :: node
    character(:), allocatable, intent(out) :: text
    code = get_number_text(solver, c_getdual_text, node, text)
  end function

  integer(i32) function getflows_32(solver, flow) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), intent(inout) :: flow(:)
    code = get_narrowed(solver, c_getflows, 'the flow', flow)
  end function

  integer(i32) function getflows_64(solver, flow) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(inout) :: flow(:)
    code = get_integers(solver, c_getflows, flow)
  end function

  integer(i32) function pdnet_getflows_real(solver, flow) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), intent(inout) :: flow(:)
    code = c_getflows_real(handle(solver), size(flow, kind=i64), flow)
  end function

  integer(i32) function pdnet_getflow_text(solver, arc, text) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer, intent(in) :: arc
    character(:), allocatable, intent(out) :: text
    code = get_number_text(solver, c_getflow_text, arc, text)
  end function

  ! Both are 0 if there are no routes, which leaves it to the getter to say why.
  subroutine get_route_sizes(solver, count, length)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(out) :: count, length
    if (getintinfo_64(solver, 'route_count', count) /= PDNET_OPTIMAL) count = 0
    if (getintinfo_64(solver, 'route_arcs', length) /= PDNET_OPTIMAL) length = 0
  end subroutine

  integer(i32) function pdnet_getroutes(solver, origin, amount, start, arcs, nodes) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), allocatable, intent(out) :: origin(:), arcs(:), nodes(:)
    integer(i64), allocatable, intent(out) :: amount(:)
    integer(i64), allocatable, intent(out) :: start(:)
    integer(i64) :: n, length
    integer :: failure
    call get_route_sizes(solver, n, length)
    allocate (origin(n), amount(n), start(n + 1), arcs(length), nodes(length), stat=failure)
    code = allocation_code(solver, failure)
    if (code /= PDNET_OPTIMAL) return
    code = c_getroutes(handle(solver), n, length, origin, amount, start, arcs, nodes)
  end function

  integer(i32) function pdnet_getroutes_real(solver, origin, amount, start, arcs, nodes) &
      result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), allocatable, intent(out) :: origin(:), arcs(:), nodes(:)
    real(dp), allocatable, intent(out) :: amount(:)
    integer(i64), allocatable, intent(out) :: start(:)
    integer(i64) :: n, length
    integer :: failure
    call get_route_sizes(solver, n, length)
    allocate (origin(n), amount(n), start(n + 1), arcs(length), nodes(length), stat=failure)
    code = allocation_code(solver, failure)
    if (code /= PDNET_OPTIMAL) return
    code = c_getroutes_real(handle(solver), n, length, origin, amount, start, arcs, nodes)
  end function

  integer(i32) function getroutes_32(solver, origin, amount, start, arcs, nodes) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), allocatable, intent(out) :: origin(:), amount(:), start(:), arcs(:), nodes(:)
    integer(i64), allocatable :: amount_64(:), start_64(:)
    code = pdnet_getroutes(solver, origin, amount_64, start_64, arcs, nodes)
    call narrow_copy(solver, 'an amount', amount_64, amount, code)
    call narrow_copy(solver, 'start', start_64, start, code)
  end function

  integer(i32) function getroutes_real_32(solver, origin, amount, start, arcs, nodes) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), allocatable, intent(out) :: origin(:), start(:), arcs(:), nodes(:)
    real(dp), allocatable, intent(out) :: amount(:)
    integer(i64), allocatable :: start_64(:)
    code = pdnet_getroutes_real(solver, origin, amount, start_64, arcs, nodes)
    call narrow_copy(solver, 'start', start_64, start, code)
  end function

  integer(i32) function getroutes_64(solver, origin, amount, start, arcs, nodes) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), allocatable, intent(out) :: origin(:), amount(:), start(:), arcs(:), nodes(:)
    integer(i32), allocatable :: origin_32(:), arcs_32(:), nodes_32(:)
    code = pdnet_getroutes(solver, origin_32, amount, start, arcs_32, nodes_32)
    call widen(solver, origin_32, origin, code)
    call widen(solver, arcs_32, arcs, code)
    call widen(solver, nodes_32, nodes, code)
  end function

  integer(i32) function getroutes_real_64(solver, origin, amount, start, arcs, nodes) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), allocatable, intent(out) :: origin(:), start(:), arcs(:), nodes(:)
    real(dp), allocatable, intent(out) :: amount(:)
    integer(i32), allocatable :: origin_32(:), arcs_32(:), nodes_32(:)
    code = pdnet_getroutes_real(solver, origin_32, amount, start, arcs_32, nodes_32)
    call widen(solver, origin_32, origin, code)
    call widen(solver, arcs_32, arcs, code)
    call widen(solver, nodes_32, nodes, code)
  end function

  integer(i32) function pdnet_getcut(solver, nodes) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), allocatable, intent(out) :: nodes(:)
    code = get_members(solver, c_getcut, 'cut_nodes', nodes)
  end function

  integer(i32) function pdnet_getcycle(solver, arcs) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), allocatable, intent(out) :: arcs(:)
    code = get_members(solver, c_getcycle, 'cycle_arcs', arcs)
  end function

  integer(i32) function getcut_64(solver, nodes) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), allocatable, intent(out) :: nodes(:)
    integer(i32), allocatable :: nodes_32(:)
    code = pdnet_getcut(solver, nodes_32)
    call widen(solver, nodes_32, nodes, code)
  end function

  integer(i32) function getcycle_64(solver, arcs) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), allocatable, intent(out) :: arcs(:)
    integer(i32), allocatable :: arcs_32(:)
    code = pdnet_getcycle(solver, arcs_32)
    call widen(solver, arcs_32, arcs, code)
  end function

  ! ---- Statistics and parameters ----

  integer(i32) function getintinfo_32(solver, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(i32), intent(inout) :: value
    code = get_narrowed_scalar(solver, c_getintinfo, name, value)
  end function

  integer(i32) function getintinfo_64(solver, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(i64), intent(inout) :: value
    code = get_integer(solver, c_getintinfo, name, value)
  end function

  integer(i32) function pdnet_getdblinfo(solver, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    real(dp), intent(inout) :: value
    code = c_getdblinfo(handle(solver), c_string(name), value)
  end function

  integer(i32) function pdnet_getstrinfo(solver, name, text) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: text
    code = get_name_text(solver, c_getstrinfo, name, text)
  end function

  integer(i32) function pdnet_getallinfo(solver, text) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(:), allocatable, intent(out) :: text
    character(:, c_char), allocatable :: buffer
    integer :: names, failure
    names = 1
    do while (len(pdnet_infoname(names)) > 0)
      names = names + 1
    end do
    text = ''
    allocate (character(names * PDNET_TEXT_SIZE, c_char) :: buffer, stat=failure)
    code = allocation_code(solver, failure)
    if (code /= PDNET_OPTIMAL) return
    code = c_getallinfo(handle(solver), len(buffer, i64), buffer)
    call take_text(code, buffer, text)
  end function

  integer(i32) function pdnet_describeinfo(solver, name, field, text) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name, field
    character(:), allocatable, intent(out) :: text
    code = get_field_text(solver, c_describeinfo, name, field, text)
  end function

  ! Counts from 0, and is empty past the last.
  pure function pdnet_infoname(number) result(text)
    integer, intent(in) :: number
    character(length_at(c_infoname(clamped(int(number, i64))))) :: text
    call copy_from(c_infoname(clamped(int(number, i64))), text)
  end function

  integer(i32) function getintparm_32(solver, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(i32), intent(inout) :: value
    code = get_narrowed_scalar(solver, c_getintparm, name, value)
  end function

  integer(i32) function getintparm_64(solver, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(i64), intent(inout) :: value
    code = get_integer(solver, c_getintparm, name, value)
  end function

  integer(i32) function pdnet_getdblparm(solver, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    real(dp), intent(inout) :: value
    code = c_getdblparm(handle(solver), c_string(name), value)
  end function

  integer(i32) function pdnet_getstrparm(solver, name, text) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: text
    code = get_name_text(solver, c_getstrparm, name, text)
  end function

  integer(i32) function pdnet_describeparm(solver, name, field, text) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name, field
    character(:), allocatable, intent(out) :: text
    code = get_field_text(solver, c_describeparm, name, field, text)
  end function

  ! Counts from 0, and is empty past the last.
  pure function pdnet_parmname(number) result(text)
    integer, intent(in) :: number
    character(length_at(c_parmname(clamped(int(number, i64))))) :: text
    call copy_from(c_parmname(clamped(int(number, i64))), text)
  end function

  integer(i32) function setintparm_32(solver, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(i32), intent(in) :: value
    code = setintparm_64(solver, name, int(value, i64))
  end function

  integer(i32) function setintparm_64(solver, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(i64), intent(in) :: value
    code = c_setintparm(handle(solver), c_string(name), value)
  end function

  integer(i32) function pdnet_setdblparm(solver, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name
    real(dp), intent(in) :: value
    code = c_setdblparm(handle(solver), c_string(name), value)
  end function

  integer(i32) function pdnet_setstrparm(solver, name, value) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: name, value
    code = c_setstrparm(handle(solver), c_string(name), c_string(value))
  end function

  ! ---- Callbacks. An absent callback removes the one before. ----

  subroutine relay_log(address, line) bind(C, name='')
    type(c_ptr), value :: address, line
    type(solver_state), pointer :: state
    character(length_at(line)) :: text
    call c_f_pointer(address, state)
    call copy_from(line, text)
    call state%log(state%log_user, text)
  end subroutine

  integer(i32) function relay_progress(address, iterations, seconds, gap) bind(C, name='')
    type(c_ptr), value :: address
    integer(i64), value :: iterations
    real(dp), value :: seconds, gap
    type(solver_state), pointer :: state
    call c_f_pointer(address, state)
    relay_progress = 0
    if (state%progress(state%progress_user, iterations, seconds, gap)) relay_progress = 1
  end function

  integer(i32) function pdnet_setlog(solver, callback, user) result(code)
    type(pdnet_solver), intent(in) :: solver
    procedure(pdnet_log_callback), optional :: callback
    type(c_ptr), intent(in), optional :: user
    type(c_funptr) :: relay
    code = c_setlog(handle(solver), c_null_funptr, c_null_ptr)
    if (code /= PDNET_OPTIMAL .or. .not. present(callback)) return
    solver%state%log => callback
    solver%state%log_user = c_null_ptr
    if (present(user)) solver%state%log_user = user
    relay = c_funloc(relay_log)  ! as an argument, gfortran 12 would optimise the relay away
    code = c_setlog(handle(solver), relay, c_loc(solver%state))
  end function

  integer(i32) function pdnet_setprogress(solver, callback, user) result(code)
    type(pdnet_solver), intent(in) :: solver
    procedure(pdnet_progress_callback), optional :: callback
    type(c_ptr), intent(in), optional :: user
    type(c_funptr) :: relay
    code = c_setprogress(handle(solver), c_null_funptr, c_null_ptr)
    if (code /= PDNET_OPTIMAL .or. .not. present(callback)) return
    solver%state%progress => callback
    solver%state%progress_user = c_null_ptr
    if (present(user)) solver%state%progress_user = user
    relay = c_funloc(relay_progress)
    code = c_setprogress(handle(solver), relay, c_loc(solver%state))
  end function

  ! ---- DIMACS files ----

  integer(i32) function pdnet_readfile(solver, path) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: path
    code = c_readfile(handle(solver), c_string(path))
  end function

  integer(i32) function pdnet_readtext(solver, text) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: text
    code = c_readtext(handle(solver), c_string(text))
  end function

  integer(i32) function get_file_sizes(solver, nn, na) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), intent(out) :: nn, na
    code = getintinfo_64(solver, 'file_nodes', nn)
    if (code == PDNET_OPTIMAL) code = getintinfo_64(solver, 'file_arcs', na)
  end function

  integer(i32) function pdnet_getproblem(solver, strn, endn, b, c, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), allocatable, intent(out) :: strn(:), endn(:)
    integer(i64), allocatable, intent(out) :: b(:), c(:), l(:), u(:)
    integer(i64) :: nn, na
    integer :: failure
    code = get_file_sizes(solver, nn, na)
    if (code /= PDNET_OPTIMAL) return
    allocate (strn(na), endn(na), b(nn), c(na), l(na), u(na), stat=failure)
    code = allocation_code(solver, failure)
    if (code /= PDNET_OPTIMAL) return
    code = c_getproblem(handle(solver), nn, na, strn, endn, b, c, l, u)
  end function

  integer(i32) function pdnet_getproblem_real(solver, strn, endn, b, c, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), allocatable, intent(out) :: strn(:), endn(:)
    real(dp), allocatable, intent(out) :: b(:), c(:), l(:), u(:)
    integer(i64) :: nn, na
    integer :: failure
    code = get_file_sizes(solver, nn, na)
    if (code /= PDNET_OPTIMAL) return
    allocate (strn(na), endn(na), b(nn), c(na), l(na), u(na), stat=failure)
    code = allocation_code(solver, failure)
    if (code /= PDNET_OPTIMAL) return
    code = c_getproblem_real(handle(solver), nn, na, strn, endn, b, c, l, u)
  end function

  integer(i32) function getproblem_32(solver, strn, endn, b, c, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), allocatable, intent(out) :: strn(:), endn(:), b(:), c(:), l(:), u(:)
    integer(i64), allocatable :: b_64(:), c_64(:), l_64(:), u_64(:)
    code = pdnet_getproblem(solver, strn, endn, b_64, c_64, l_64, u_64)
    if (code /= PDNET_OPTIMAL) return
    where (abs(b_64) == PDNET_INF) b_64 = sign(int(PDNET_INF32, i64), b_64)
    where (l_64 == -PDNET_INF) l_64 = -PDNET_INF32
    where (u_64 == PDNET_INF) u_64 = PDNET_INF32
    call narrow_copy(solver, 'a supply', b_64, b, code)
    call narrow_copy(solver, 'a cost', c_64, c, code)
    call narrow_copy(solver, 'a lower bound', l_64, l, code)
    call narrow_copy(solver, 'an upper bound', u_64, u, code)
  end function

  integer(i32) function getproblem_64(solver, strn, endn, b, c, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), allocatable, intent(out) :: strn(:), endn(:), b(:), c(:), l(:), u(:)
    integer(i32), allocatable :: strn_32(:), endn_32(:)
    code = pdnet_getproblem(solver, strn_32, endn_32, b, c, l, u)
    call widen(solver, strn_32, strn, code)
    call widen(solver, endn_32, endn, code)
  end function

  integer(i32) function getproblem_real_64(solver, strn, endn, b, c, l, u) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), allocatable, intent(out) :: strn(:), endn(:)
    real(dp), allocatable, intent(out) :: b(:), c(:), l(:), u(:)
    integer(i32), allocatable :: strn_32(:), endn_32(:)
    code = pdnet_getproblem_real(solver, strn_32, endn_32, b, c, l, u)
    call widen(solver, strn_32, strn, code)
    call widen(solver, endn_32, endn, code)
  end function

  integer(i32) function pdnet_getquadratic(solver, q) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i64), allocatable, intent(out) :: q(:)
    integer(i64) :: nn, na
    integer :: failure
    code = get_file_sizes(solver, nn, na)
    if (code /= PDNET_OPTIMAL) return
    allocate (q(na), stat=failure)
    code = allocation_code(solver, failure)
    if (code == PDNET_OPTIMAL) code = c_getquadratic(handle(solver), na, q)
  end function

  integer(i32) function getquadratic_32(solver, q) result(code)
    type(pdnet_solver), intent(in) :: solver
    integer(i32), allocatable, intent(out) :: q(:)
    integer(i64), allocatable :: q_64(:)
    code = pdnet_getquadratic(solver, q_64)
    call narrow_copy(solver, 'a quadratic cost', q_64, q, code)
  end function

  integer(i32) function pdnet_getquadratic_real(solver, q) result(code)
    type(pdnet_solver), intent(in) :: solver
    real(dp), allocatable, intent(out) :: q(:)
    integer(i64) :: nn, na
    integer :: failure
    code = get_file_sizes(solver, nn, na)
    if (code /= PDNET_OPTIMAL) return
    allocate (q(na), stat=failure)
    code = allocation_code(solver, failure)
    if (code == PDNET_OPTIMAL) code = c_getquadratic_real(handle(solver), na, q)
  end function

  integer(i32) function pdnet_solvefile(solver) result(code)
    type(pdnet_solver), intent(in) :: solver
    code = c_solvefile(handle(solver))
  end function

  integer(i32) function pdnet_writesolution(solver, path, options) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: path
    integer(i32), intent(in), optional :: options
    integer(i32) :: chosen
    chosen = 0
    if (present(options)) chosen = options
    code = c_writesolution(handle(solver), c_string(path), chosen)
  end function

  integer(i32) function writesolution_64(solver, path, options) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: path
    integer(i64), intent(in) :: options
    code = pdnet_writesolution(solver, path, clamped(options))
  end function

  integer(i32) function pdnet_checksolution(solver, path) result(code)
    type(pdnet_solver), intent(in) :: solver
    character(*), intent(in) :: path
    code = c_checksolution(handle(solver), c_string(path))
  end function

end module pdnet_api
