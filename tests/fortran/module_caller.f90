module recorders
  use, intrinsic :: iso_c_binding, only: c_ptr, c_f_pointer
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
  implicit none
contains
  subroutine count_letters(user, line)
    type(c_ptr), intent(in) :: user
    character(*), intent(in) :: line
    integer, pointer :: letters
    call c_f_pointer(user, letters)
    letters = letters + len(line)
  end subroutine

  logical function cancel(user, iterations, seconds, gap)
    type(c_ptr), intent(in) :: user
    integer(int64), intent(in) :: iterations
    real(real64), intent(in) :: seconds, gap
    integer, pointer :: calls
    call c_f_pointer(user, calls)
    calls = calls + 1
    cancel = iterations >= 0 .and. seconds >= 0 .and. gap >= 0
  end function
end module

! Uses all of pdnet_api, and is built with default integers of either size.
! Its argument is the path of shipping.min.
program module_caller
  use, intrinsic :: iso_c_binding, only: c_loc
  use pdnet_api
  use recorders
  implicit none
  integer, parameter :: strn(3) = [1, 2, 1], endn(3) = [2, 3, 3]
  integer, parameter :: b(3) = [10, 0, -10], c(3) = [1, 1, 5], u(3) = [6, huge(0), 9]
  type(pdnet_solver) :: solver
  character(:), allocatable :: text
  integer :: flow(3), number

  solver = pdnet_create()
  call test_integer_kinds()
  call test_refusals()
  call test_reals()
  call test_proofs()
  call test_starts()
  call test_quadratic()
  call test_routes()
  call test_max_flow()
  call test_assignment()
  call test_batch()
  call test_transport()
  call test_sparse_matrices()
  call test_tables()
  call test_callbacks()
  call test_files()
  call pdnet_destroy(solver)
  call pdnet_destroy(solver)
  call expect(pdnet(solver, strn, endn, b, c, flow), PDNET_INVALID_ARGUMENT)
  call check(len(pdnet_message(solver)) > 0, 'the message of a destroyed handle')

contains

  subroutine test_integer_kinds()
    integer(int64) :: wide(6), y(3)
    call ok(pdnet(solver, strn, endn, b, c, flow))
    call check(all(flow == [10, 10, 0]), 'no bounds')
    call ok(pdnet(solver, strn, endn, b, c, flow, l=[0, 0, 1]))
    call check(all(flow == [9, 9, 1]), 'lower bounds')
    wide = -1
    call ok(pdnet(solver, strn, endn, 1_int64 * b, 1_int64 * c, wide(::2), u=1_int64 * u))
    call check(all(wide == [6, -1, 6, -1, 4, -1]), 'a strided flow')
    call ok(pdnet(solver, 1_int64 * strn, 1_int64 * endn, 1_int64 * b, 1_int64 * c, wide(:3), &
      u=[6_int64, PDNET_INF, 9_int64]))
    call ok(pdnet_getflows(solver, flow))
    call check(all(flow == [6, 6, 4]), 'nodes of 64 bits')
    call ok(pdnet_getduals(solver, y))
    call ok(pdnet_getduals(solver, flow))
    call check(y(1) - y(3) == 5 .and. all(flow == y), 'duals')
    call ok(pdnet(solver, strn(:0), endn(:0), b(:0), c(:0), flow(:0), u=u(:0)))
  end subroutine

  subroutine test_refusals()
    integer(int32), parameter :: big = 2000000000, chain(4) = int([1, 2, 3, 4], int32)
    integer(int32) :: narrow(3), total
    integer(int64) :: wide(3)
    real(real64) :: x(3)
    call expect(pdnet(solver, strn, endn, b, c, flow, u=u(:2)), PDNET_INVALID_ARGUMENT)
    call check(pdnet_message(solver) == 'u has 2 entries, but strn has 3', 'a short array')
    call expect(pdnet_getflows(solver, flow(:0)), PDNET_NO_RESULT)
    call expect(pdnet(solver, strn + 2_int64**32, 1_int64 * endn, 1_int64 * b, 1_int64 * c, wide), &
      PDNET_OUT_OF_RANGE)
    call ok(pdnet(solver, strn, endn, b, c, flow))
    call expect(pdnet_real(solver, 1_int64 * strn, endn + 2_int64**32, 1d0 * b, 1d0 * c, x), &
      PDNET_OUT_OF_RANGE)
    call expect(pdnet_getflows(solver, flow), PDNET_NO_RESULT)
    narrow = -1
    call expect(pdnet(solver, chain(:3), chain(2:), [big, big, -big, -big], int(c, int32), narrow, &
      u=spread(PDNET_INF32, 1, 3)), PDNET_OUT_OF_RANGE)
    call check(all(narrow == -1) .and. index(pdnet_message(solver), '32 bits') > 0, 'no wrapping')
    call expect(pdnet_getintinfo(solver, 'objective', total), PDNET_OUT_OF_RANGE)
    call ok(pdnet_getflows(solver, wide))
    call check(wide(2) == 2_int64 * big, 'the wide flow')
  end subroutine

  subroutine test_reals()
    real(real64) :: x(3), y(3), objective
    call ok(pdnet_real(solver, strn, endn, b / 4d0, c / 10d0, x, u=[1.5d0, 9d0, 9d0]))
    call ok(pdnet_getflows_real(solver, y))
    call check(all(nint(2 * [x, y]) == [3, 3, 2, 3, 3, 2]), 'real flows')
    call ok(pdnet_getstrinfo(solver, 'objective', text))
    call ok(pdnet_getdblinfo(solver, 'objective', objective))
    call check(text == '0.8' .and. nint(10 * objective) == 8, 'a decimal objective')
    call ok(pdnet_getallinfo(solver, text))
    call check(index(text, new_line('') // 'objective 0.8' // new_line('')) > 0, 'all statistics')
    call ok(pdnet_getflow_text(solver, 1, text))
    call check(text == '1.5', 'a flow as text')
    call ok(pdnet_getduals_real(solver, y))
    call ok(pdnet_getdual_text(solver, 1, text))
    read (text, *) objective
    call check(nint(10 * (objective - y(3))) == 5, 'real duals')
    call ok(pdnet_setstart_real(solver, x, y))
    call ok(pdnet_setstart(solver))
  end subroutine

  subroutine test_proofs()
    integer, allocatable :: members(:)
    call expect(pdnet(solver, strn, endn, b, c, flow, u=[1, 9, 2]), PDNET_INFEASIBLE)
    call check(index(pdnet_message(solver), 'infeasible') == 1, 'the message')
    call ok(pdnet_getcut(solver, members))
    call check(size(members) == 1 .and. all(members == 1), 'the cut')
    call expect(pdnet(solver, strn, [2, 3, 1], b, -c, flow), PDNET_UNBOUNDED)
    call ok(pdnet_getcycle(solver, members))
    call check(size(members) == 1 .and. all(members == 3), 'the cycle')
    call expect(pdnet_getcut(solver, members), PDNET_NO_RESULT)
  end subroutine

  subroutine test_starts()
    call ok(pdnet_setstart(solver, [6, 6, 4], y=[5, 1, 0]))
    call ok(pdnet(solver, strn, endn, b, c, flow, u=u))
    call ok(pdnet_getintinfo(solver, 'warm_started', number))
    call check(number == 1, 'a start')
    call ok(pdnet_setstart(solver, y=[5, 1]))
    call expect(pdnet(solver, strn, endn, b, c, flow), PDNET_INVALID_ARGUMENT)
    call ok(pdnet_setstart(solver, y=[5_int64, 1_int64]))
    call expect(pdnet(solver, strn, endn, b, c, flow), PDNET_INVALID_ARGUMENT)
    call ok(pdnet_setintparm(solver, 'warm_start', 1))
    call ok(pdnet(solver, strn, endn, b, c, flow, u=u))
    call ok(pdnet(solver, strn(:2), endn(:2), b, c(:2), flow(:2)))
    call ok(pdnet_getintinfo(solver, 'warm_started', number))
    call check(number == 1 .and. all(flow(:2) == 10), 'a warm start with an arc less')
    call ok(pdnet_setintparm(solver, 'warm_start', 0))
  end subroutine

  subroutine test_max_flow()
    integer(int64) :: wide(3)
    real(real64) :: x(3)
    integer :: side(3)
    call ok(pdnet_maxflow(solver, 3, strn, endn, u, 1, 3, flow))
    call ok(pdnet_getintinfo(solver, 'objective', number))
    call ok(pdnet_getduals(solver, side))
    call check(number == 15 .and. all(flow == [6, 6, 9]) .and. all(side == [1, 0, 0]), 'max flow')
    call expect(pdnet_maxflow(solver, 3, strn, endn, u, 2, 3, flow), PDNET_UNBOUNDED)
    call ok(pdnet_maxflow(solver, 3, strn, endn, [PDNET_INF, 2_int64**40, 1_int64], 1, 3, wide))
    call check(all(wide == [2_int64**40, 2_int64**40, 1_int64]), 'a wide max flow')
    call ok(pdnet_maxflow_real(solver, 3, strn, endn, [0.5d0, 0.25d0, 1d0], 1, 3, x))
    call ok(pdnet_getstrinfo(solver, 'objective', text))
    call check(text == '1.25' .and. all(nint(4 * x) == [1, 1, 4]), 'a real max flow')
    call expect(pdnet_maxflow(solver, 3, strn, endn, u(:2), 1, 3, flow), PDNET_INVALID_ARGUMENT)
  end subroutine

  subroutine test_assignment()
    integer, parameter :: cost(2, 3) = reshape([4, 2, 1, 0, 3, 5], [2, 3])
    integer(int64), parameter :: start(4) = [1, 2, 3, 5]
    integer :: match(2), padded(4, 3)
    call ok(pdnet_assign(solver, cost, match))
    call check(all(match == [2, 1]), 'an assignment')
    call ok(pdnet_assign(solver, 1_int64 * cost, match, maximize=.true.))
    call check(all(match == [1, 3]), 'the most gain')
    call ok(pdnet_assign(solver, real(cost, real32), match, [0.5d0, 9d0, 0d0, 0d0, 0d0]))
    call check(all(match == [0, 2]), 'a row that stays unmatched')
    padded = -9
    padded(::2, :) = cost
    call ok(pdnet_assign(solver, padded(::2, :), match))
    call check(all(match == [2, 1]), 'a strided matrix')
    call ok(pdnet_assign(solver, [4d0, 0d0, 3d0, 5d0], match, start=start, index=[1, 2, 1, 2]))
    call check(all(match == [3, 2]), 'a sparse matrix')
    call expect(pdnet_assign(solver, cost, flow), PDNET_INVALID_ARGUMENT)
    call check(pdnet_message(solver) == 'cost has 2 rows, but needs 3', 'a wrong shape')
    call expect(pdnet_assign(solver, [4, 0, 3], match), PDNET_INVALID_ARGUMENT)
    call expect(pdnet_assign(solver, [4, 0, 3], match, start=start, index=[1, 2, 1]), &
      PDNET_INVALID_ARGUMENT)
  end subroutine

  subroutine test_batch()
    integer, parameter :: cost(2, 3, 2) = reshape([4, 2, 1, 0, 3, 5, 1, 2, 9, 9, 9, 0], [2, 3, 2])
    integer :: match(2, 2), one(2, 1)
    call ok(pdnet_assign_batch(solver, cost, match))
    call check(all(match == reshape([2, 1, 1, 3], [2, 2])), 'a batch')
    call ok(pdnet_assign_batch(solver, real(cost, real64), match, rows=[2, 1], columns=[1, 3]))
    call check(all(match == reshape([0, 1, 1, 0], [2, 2])), 'matrices of several shapes')
    call ok(pdnet_assign_batch(solver, real(cost, real32), match, [0.4d0, 9d0]))
    call check(all(match == reshape([0, 2, 1, 3], [2, 2])), 'a price for each matrix')
    call ok(pdnet_assign_batch(solver, 1_int64 * cost(:, :, :1), one, maximize=.true.))
    call check(all(one(:, 1) == [1, 3]), 'the most gain in a batch')
    call expect(pdnet_assign_batch(solver, cost, one), PDNET_INVALID_ARGUMENT)
    call expect(pdnet_assign_batch(solver, cost, match, rows=[3, 1]), PDNET_INVALID_ARGUMENT)
  end subroutine

  subroutine test_transport()
    real(real64), parameter :: supply(2) = [1.5d0, 0.5d0], demand(2) = [1d0, 1d0]
    real(real64), parameter :: x(3, 2) = reshape([0, 0, 0, 3, 1, 0], [3, 2])
    real(real64), parameter :: y(3, 2) = reshape([0, 1, 0, 3, 0, 0], [3, 2])
    real(real64) :: amounts(3)
    integer, allocatable :: rows(:), columns(:)
    integer :: pairs
    call ok(pdnet_transport(solver, supply, demand, reshape([1, 7, 3, 1], [2, 2]), pairs))
    call ok(pdnet_getplan(solver, pairs, rows, columns))
    call ok(pdnet_getflows_real(solver, amounts))
    call check(all([rows, columns, nint(2 * amounts)] == [1, 1, 2, 1, 2, 2, 2, 1, 1]), 'a plan')
    call ok(pdnet_transport_points(solver, supply, demand, x, y, pairs))
    call ok(pdnet_getintinfo(solver, 'objective', number))
    call check(pairs == 3 .and. number == 6, 'points')
    call ok(pdnet_transport_points(solver, supply, demand, x, y, pairs, metric=PDNET_CITYBLOCK))
    call ok(pdnet_getintinfo(solver, 'objective', number))
    call check(number == 3, 'another metric')
    call ok(pdnet_transport_points(solver, supply, demand, x, y, pairs, metric=2))
    call ok(pdnet_getintinfo(solver, 'objective', number))
    call check(number == 3, 'a metric by its number')
    call expect(pdnet_transport_points(solver, supply, demand, x, y, pairs, metric=2_int64**32), &
      PDNET_INVALID_ARGUMENT)
    call expect(pdnet_transport_points(solver, supply, demand, x, y(:2, :), pairs), &
      PDNET_INVALID_ARGUMENT)
  end subroutine

  ! Every type of cost, with default integers for the rest.
  subroutine test_sparse_matrices()
    integer, parameter :: cost(3) = [4, 1, 2], first(3) = [1, 3, 4], rows(3) = [1, 2, 2]
    real(real64), parameter :: supply(2) = [1, 2], demand(2) = [2, 1]
    integer :: match(2), pairs
    integer(int64) :: wide(2)
    call costs(6, pdnet_assign(solver, real(cost, real64), match, start=first, index=rows))
    call costs(6, pdnet_assign(solver, real(cost, real32), match, start=first, index=rows))
    call costs(6, pdnet_assign(solver, int(cost, int64), match, start=first, index=rows))
    call costs(6, pdnet_assign(solver, int(cost, int32), match, start=first, index=rows))
    call check(all(match == [1, 2]), 'a sparse assignment')
    call costs(7, pdnet_transport(solver, supply, demand, real(cost, real64), pairs, start=first, &
      index=rows))
    call costs(7, pdnet_transport(solver, supply, demand, real(cost, real32), pairs, start=first, &
      index=rows))
    call costs(7, pdnet_transport(solver, supply, demand, int(cost, int64), pairs, start=first, &
      index=rows))
    call costs(7, pdnet_transport(solver, supply, demand, int(cost, int32), pairs, start=first, &
      index=rows))
    call check(pairs == 3, 'a sparse transport')
    call expect(pdnet_assign(solver, cost, wide, start=1_int64 * first, index=rows + 2_int64**32), &
      PDNET_OUT_OF_RANGE)
  end subroutine

  subroutine costs(objective, code)
    integer, intent(in) :: objective
    integer(int32), intent(in) :: code
    call ok(code)
    call ok(pdnet_getintinfo(solver, 'objective', number))
    call check(number == objective, 'the objective')
  end subroutine

  subroutine test_tables()
    character(20), parameter :: padded = 'supply_mode'
    integer(int64) :: seed
    integer(int32) :: narrow
    real(real64) :: limit
    call ok(pdnet_setstrparm(solver, padded, 'max_flow  '))
    call ok(pdnet(solver, strn, endn, [huge(0), 0, -huge(0)], c, flow, u=u))
    call ok(pdnet_getstrparm(solver, padded, text))
    call check(text == 'max_flow' .and. all(flow == [6, 6, 9]), 'a maximum flow')
    call ok(pdnet_describeparm(solver, padded, 'default', text))
    call ok(pdnet_setstrparm(solver, padded, text))
    call ok(pdnet_setintparm(solver, 'seed', 2_int64**40))
    call ok(pdnet_getintparm(solver, 'seed', seed))
    call expect(pdnet_getintparm(solver, 'seed', narrow), PDNET_OUT_OF_RANGE)
    call ok(pdnet_setdblparm(solver, 'time_limit', 1d6))
    call ok(pdnet_getdblparm(solver, 'time_limit', limit))
    call check(seed == 2_int64**40 .and. nint(limit) == 10**6, 'numeric parameters')
    call ok(pdnet_describeinfo(solver, pdnet_infoname(0), 'type', text))
    call check(len(pdnet_parmname(0)) > 0 .and. len(pdnet_parmname(999)) == 0, 'names')
    call check(pdnet_statusname(PDNET_TIME_LIMIT) == 'time_limit', 'a status name')
    call check(pdnet_statusname(1) == 'infeasible', 'the name of a default integer')
    call check(pdnet_statusname(2_int64**32) /= 'optimal', 'a code that would wrap')
    call check(verify(pdnet_version(), '0123456789.') == 0, 'the version')
  end subroutine

  subroutine test_callbacks()
    integer, target, volatile :: letters, calls
    letters = 0
    calls = 0
    call ok(pdnet_setstrparm(solver, 'algorithm', 'classic'))
    call ok(pdnet_setprogress(solver, cancel, c_loc(calls)))
    call expect(pdnet(solver, strn, endn, b, c, flow, u=u), PDNET_INTERRUPTED)
    call ok(pdnet_setprogress(solver))
    call ok(pdnet_setintparm(solver, 'log_level', 2))
    call ok(pdnet_setlog(solver, count_letters, c_loc(letters)))
    call ok(pdnet(solver, strn, endn, b, c, flow, u=u))
    call check(calls == 1 .and. letters > 0, 'callbacks')
    call ok(pdnet_setlog(solver))
    call ok(pdnet_setintparm(solver, 'log_level', 0))
  end subroutine

  subroutine test_quadratic()
    integer, parameter :: q(3) = [1, 0, 2]
    integer(int64) :: wide(3)
    real(real64) :: amounts(3)
    call ok(pdnet_quadratic(solver, strn, endn, b, c, q, flow))
    call check(all(flow == [7, 7, 3]), 'quadratic costs')
    call ok(pdnet_quadratic(solver, strn, endn, 1_int64 * b, 1_int64 * c, 1_int64 * q, wide, &
      u=1_int64 * u))
    call check(all(wide == [6, 6, 4]), 'quadratic costs of 64 bits')
    call ok(pdnet_quadratic_real(solver, strn, endn, 1d0 * b, 1d0 * c, 1d0 * q, amounts))
    call check(abs(amounts(1) - 43d0 / 6) < 1d-9, 'a real flow')
    call expect(pdnet_quadratic(solver, strn, endn, b, c, q(:2), flow), PDNET_INVALID_ARGUMENT)
    call expect(pdnet_quadratic(solver, strn, endn, b, c, -q, flow), PDNET_INVALID_ARGUMENT)
  end subroutine

  subroutine test_routes()
    integer, allocatable :: origin(:), arcs(:), nodes(:), carried(:), first(:)
    integer(int64), allocatable :: amount(:), start(:)
    real(real64), allocatable :: real_amount(:)
    call ok(pdnet(solver, strn, endn, b, c, flow, u=u))
    call expect(pdnet_getroutes(solver, origin, amount, start, arcs, nodes), PDNET_NO_RESULT)
    call ok(pdnet_setintparm(solver, 'routes', 1))
    call ok(pdnet(solver, strn, endn, b, c, flow, u=u))
    call ok(pdnet_getroutes(solver, origin, amount, start, arcs, nodes))
    call check(all(origin == 1) .and. all(amount == [6, 4]), 'what the routes carry')
    call check(all(nodes(start(1):start(2) - 1) == [2, 3]), 'the first route')
    call ok(pdnet_getroutes_real(solver, origin, real_amount, start, arcs, nodes))
    call check(all(nint(real_amount) == [6, 4]) .and. all(arcs == [1, 2, 3]), 'real amounts')
    call ok(pdnet_getroutes(solver, origin, carried, first, arcs, nodes))
    call check(all(carried == amount) .and. all(first == start), 'routes in default integers')
    call ok(pdnet_getroutes_real(solver, origin, real_amount, first, arcs, nodes))
    call check(all(first == start) .and. all(nodes == [2, 3, 3]), 'those with real amounts')
    call ok(pdnet_setintparm(solver, 'routes', 0))
  end subroutine

  subroutine test_files()
    character(4096) :: path
    integer, allocatable :: tail(:), head(:), bs(:), cs(:), ls(:), us(:)
    integer(int64), allocatable :: supply(:), cost(:), lower(:), upper(:)
    real(real64), allocatable :: real_supply(:), real_cost(:), real_lower(:), real_upper(:)
    call get_command_argument(1, path)
    call ok(pdnet_readtext(solver, 'p min 1 1' // new_line('a') // 'a 1 1 0 4 -3'))
    call ok(pdnet_getproblem(solver, tail, head, supply, cost, lower, upper))
    call check(all(cost == [-3]), 'the arcs of the text')
    call ok(pdnet_readfile(solver, path))
    call ok(pdnet_getproblem(solver, tail, head, supply, cost, lower, upper))
    call ok(pdnet_getproblem_real(solver, tail, head, real_supply, real_cost, real_lower, &
      real_upper))
    call check(size(tail) == 8 .and. upper(5) == PDNET_INF, 'the arcs of the file')
    call check(all(nint(real_supply) == supply), 'the supplies of the file')
    call ok(pdnet_getproblem(solver, tail, head, bs, cs, ls, us))
    call check(all([bs, cs, ls] == [supply, cost, lower]), 'the file in default integers')
    call check(us(5) == huge(0) .and. all(us(:4) == upper(:4)), 'its upper bounds')
    call ok(pdnet_getquadratic(solver, cs))
    call check(size(cs) == 8 .and. all(cs == 0), 'its quadratic costs')
    call ok(pdnet_getquadratic(solver, cost))
    call ok(pdnet_getquadratic_real(solver, real_cost))
    call check(size(cost) == 8 .and. all(cost + nint(real_cost) == 0), 'no quadratic costs')
    call ok(pdnet_solvefile(solver))
    write (path, '(a, i0, a)') 'fortran', bit_size(0), '.sol'  ! both builds may run at once
    call ok(pdnet_writesolution(solver, path, 1))
    call ok(pdnet_writesolution(solver, path, PDNET_WRITE_DUALS + PDNET_WRITE_NONZERO))
    call ok(pdnet_checksolution(solver, path))
    open (newunit=number, file=path, status='old')
    close (number, status='delete')
  end subroutine

  subroutine ok(code)
    integer(int32), intent(in) :: code
    call expect(code, PDNET_OPTIMAL)
  end subroutine

  subroutine expect(code, wanted)
    integer(int32), intent(in) :: code, wanted
    call check(code == wanted, 'expected ' // pdnet_statusname(wanted) // ', got ' // &
      pdnet_statusname(code) // ': ' // pdnet_message(solver))
  end subroutine

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop what
  end subroutine
end program
