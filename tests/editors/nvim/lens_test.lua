return function(test)
  test('the lens stands apart from the hint on its line', function(editor)
    editor:open('pump.rpl', { 'pump := "ok" <<2>> "worn";', 'return pump;' })
    editor:see('worn (rank 2) │ ▶ Run', 1)
  end)
end
