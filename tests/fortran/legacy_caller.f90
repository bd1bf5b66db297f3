! Calls the library as programs written for the original PDNET do: through implicit interfaces.
program legacy_caller
  implicit none
  external :: pdnet, pdnet_setintparm, pdnet_error
  integer, parameter :: nn = 6, na = 5
  integer :: b(nn), c(na), l(na), u(na), strn(na), endn(na), optflo(na), info(30), choice
  double precision :: dinfo(35)

  call pdnet_setintparm(info)
  call check(all(info([2, 3, 4, 5, 19, 20, 21, 22]) == [0, 6, 1000, 1000, 3, 1, 1, 1]), 'defaults')

  do choice = -4, 4
    call reset()
    info(2) = choice
    call expect_optimum('a choice of preconditioner')
    if (abs(choice) == 1 .or. abs(choice) == 3) call check(info(10) > 0, 'iterations')
  end do

  call reset()
  info(21) = 0
  call expect_optimum('no maximum-flow stop')
  call check(all(info([12, 14, 17]) == [1, 1, 0]), 'the tree stop ends the solve')
  call reset()
  info(22) = 0
  call expect_optimum('no tree stop')
  call check(all(info([12, 17]) == [0, 2]), 'the maximum-flow stop ends the solve')

  ! No mark of "no limit" is lost in the shift.
  call reset()
  l = [-1, -1, 2, 1, 1]
  u = [huge(0), 0, -7, 0, huge(0)]
  call pdnet(b, c, dinfo, endn, info, l, na, nn, optflo, strn, u)
  call check(info(15) == 0 .and. all(optflo + l == [8, 8, 2, 2, 1]), 'unlimited arcs')
  call check(all(u == [huge(0), 0, -7, 0, huge(0) - 1]), 'the bounds of unlimited arcs')

  call reset()
  endn(2) = 7
  call expect_error(3)
  call reset()
  info(19) = 4
  call expect_error(5)
  call reset()
  b(1) = -11
  call expect_error(6)
  call reset()
  u(3) = 3
  call expect_error(7)
  call reset()
  endn(5) = 4
  c(5) = -1
  u(5) = 0
  call expect_error(101)
  ! Two supplies of 2e9 meet on the second arc.
  call reset()
  b(1:3) = [-2000000000, -2000000000, 2000000000]
  b(6) = 2000000000
  strn(3) = 3
  endn(3) = 6
  u(1:3) = 0
  call expect_error(102)

contains

  ! Two components and an idle node, with a lower bound and an unlimited arc.
  subroutine reset()
    call pdnet_setintparm(info)
    info(19) = 0
    b = [-10, 0, 10, -3, 3, 0]
    strn = [1, 2, 1, 4, 4]
    endn = [2, 3, 3, 5, 5]
    c = [1, 1, 5, 2, 9]
    l = [0, 0, 2, 0, 1]
    u = [6, 0, 9, 8, 4]
    optflo = -1
  end subroutine

  subroutine expect_optimum(what)
    character(*), intent(in) :: what
    call pdnet(b, c, dinfo, endn, info, l, na, nn, optflo, strn, u)
    call check(info(15) == 0, what)
    call check(all(optflo == [6, 6, 2, 2, 0]), what // ': flow above the lower bounds')
    call check(all(u == [6, 0, 7, 8, 3]), what // ': shifted upper bounds')
    call check(all(b == [-8, 0, 8, -2, 2, 0]), what // ': shifted demands')
    call check(all(nint(dinfo([1, 2, 15, 16, 5])) == [45, 45, 45, 45, 0]), what // ': objectives')
    call check(nint(dinfo(9)) == 45 - dot_product(c, l), what // ': the shifted dual objective')
  end subroutine

  subroutine expect_error(code)
    integer, intent(in) :: code
    integer :: before(nn + na)
    before = [b, u]
    call pdnet(b, c, dinfo, endn, info, l, na, nn, optflo, strn, u)
    call pdnet_error(info(15))
    call check(info(15) == code, 'the error code')
    call check(all([b, u] == before) .and. all(optflo == -1), 'an error leaves the arrays alone')
  end subroutine

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop what
  end subroutine
end program
